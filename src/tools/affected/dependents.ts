import { basename } from "node:path";
import type { ModuleReference } from "../../core/descriptor/index.js";
import { declaredDependencies } from "../../project/discovery/index.js";
import type { Checker } from "../check/index.js";

/**
 * What a change can travel through: a module's shipped code, its tests, or a file or package in no module. Tests are apart
 * because nothing that requires a module depends on them.
 */
export interface Part {
  readonly label: string;
  readonly reference?: ModuleReference;
  /** Who depends on it, and how, as in "requires". */
  readonly dependents: Map<Part, string>;
}

/** The project's dependencies, turned round: declared ones, bound services, and the imports that are really there. */
export class Dependents {
  readonly references: readonly ModuleReference[];
  /** The parts with an import that leads nowhere, by the name that its file would have, less the extension. */
  readonly unresolved = new Map<string, Part[]>();
  /** The tsconfigs, and the files and workspace packages in no module, by real path. */
  readonly outsideModules = new Map<string, Part>();
  readonly #checker: Checker;
  readonly #modules = new Map<string, { readonly shipped: Part; readonly tests: Part }>();

  constructor(checker: Checker) {
    const { graph } = (this.#checker = checker);
    const unlayered = graph.discovery.unlayered.map((root) => graph.project.modules.at(root));
    this.references = [...graph.modules.map(({ reference }) => reference), ...unlayered];

    for (const module of graph.modules) {
      for (const { requirement, target } of module.edges) {
        if (target) this.#require(module.reference, target.reference, requirement.test);
      }
      for (const { service } of module.descriptor.uses) {
        for (const { module: provider } of graph.services.bound(module, service)) {
          this.#link(this.partOf(module.reference), `uses ${service} of`, this.partOf(provider.reference));
        }
      }
    }
    // A module in no layer is resolved only when the program opens it, so names have to do.
    for (const reference of unlayered) {
      const { requires, provides } = reference.descriptor;
      for (const other of this.references) {
        const requirement = requires.find(({ module }) => module === other.descriptor.name);
        if (requirement) this.#require(reference, other, requirement.test);
        const serve = (consumer: ModuleReference, provider: ModuleReference, offered: typeof provides): void => {
          const use = consumer.descriptor.uses.find(({ service }) => offered.some((each) => each.service === service));
          if (use) this.#link(this.partOf(consumer), `uses ${use.service} of`, this.partOf(provider));
        };
        serve(other, reference, provides);
        serve(reference, other, other.descriptor.provides);
      }
    }
    for (const reference of this.references) {
      const required = reference.descriptor.requires.flatMap(({ module, test }) => (test ? [] : module));
      const tested = reference.descriptor.requires.flatMap(({ module, test }) => (test ? module : []));
      this.#addPlainPackages(this.partOf(reference), [...reference.dependencies, ...required]);
      this.#addPlainPackages(this.partOf(reference, true), [...reference.devDependencies, ...tested]);
    }
    this.#addImports();
  }

  partOf(reference: ModuleReference, isTest = false): Part {
    let parts = this.#modules.get(reference.root);
    if (!parts) {
      const label = reference.descriptor.name;
      const tests: Part = { label, reference, dependents: new Map() };
      parts = { tests, shipped: { label, reference, dependents: new Map([[tests, "tests"]]) } };
      this.#modules.set(reference.root, parts);
    }
    return isTest ? parts.tests : parts.shipped;
  }

  #require(reader: ModuleReference, target: ModuleReference, isTest: boolean): void {
    this.#link(this.partOf(reader, isTest), isTest ? "is tested with" : "requires", this.partOf(target));
  }

  /** An import that the baseline accepts, or that leads through files in no module, has no requirement behind it. */
  #addImports(): void {
    for (const { importer, imports } of this.#checker.files.values()) {
      const from = importer.module
        ? this.partOf(importer.module.reference, importer.isTest)
        : this.#partAt(importer.file);
      if (!from) continue;
      for (const file of this.#checker.graph.project.tsconfigs.of(importer.file)?.chain ?? []) {
        // The file itself, and not the module that it lies in: a root module's other files are no settings.
        this.#link(from, "is compiled by", this.#outside(file));
      }
      for (const { scanned, landings } of imports) {
        for (const landing of landings) {
          if (landing.kind === "unresolved") {
            const stem = stemOf(scanned.specifier);
            if (!this.unresolved.get(stem)?.push(from)) this.unresolved.set(stem, [from]);
          }
          const to = landing.file
            ? this.#partAt(landing.file)
            : landing.kind === "module" && this.partOf(landing.reference);
          if (to) this.#link(from, "imports", to);
        }
      }
    }
  }

  #partAt(file: string): Part | undefined {
    const { project } = this.#checker.graph;
    const owner = project.modules.ownerOf(file);
    if (owner.kind === "package") return undefined;
    if (owner.kind === "module") return this.partOf(owner.reference, project.isTestFile(owner.reference, file));
    return this.#outside(file);
  }

  #outside(path: string): Part {
    let part = this.outsideModules.get(path);
    if (!part) {
      part = { label: this.#checker.graph.project.label(path), dependents: new Map() };
      this.outsideModules.set(path, part);
    }
    return part;
  }

  /** A workspace package with no descriptor is read by its name in package.json, as are those that it depends on. */
  #addPlainPackages(reader: Part, names: readonly string[]): void {
    const { project } = this.#checker.graph;
    for (const name of names) {
      const manifest = project.packageNamed(name);
      if (!manifest || manifest.folder === project.root) continue;
      const owner = project.modules.ownerOfFolder(manifest.folder);
      if (owner.kind === "module") {
        if (!reader.reference) this.#link(reader, "depends on", this.partOf(owner.reference));
        continue;
      }
      const isNew = !this.outsideModules.has(manifest.folder);
      const part = this.#outside(manifest.folder);
      this.#link(reader, "depends on", part);
      if (isNew) this.#addPlainPackages(part, declaredDependencies(manifest, "runtime"));
    }
  }

  #link(dependent: Part, how: string, dependency: Part): void {
    if (!dependency.dependents.has(dependent)) dependency.dependents.set(dependent, how);
  }
}

export function stemOf(path: string): string {
  return basename(path).replace(/\.[^.]*$/, "");
}
