import { basename } from "node:path";
import { needsCompiling } from "../../../hosts/compile/index.js";
import { NODE_CONDITIONS } from "../../../core/descriptor/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import type { PluginSource, Project } from "../../../project/discovery/index.js";
import { isInside } from "../../../project/files/index.js";
import { publishedFile } from "../../../project/imports/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import type { Findings } from "../findings.js";
import type { Contents, Part } from "./contents.js";
import { isPublished } from "./contents.js";
import type { FilePicker } from "./file-picker.js";
import { isRuntimePackage, notInstalled, runtimeDependenciesOf } from "./package-graph.js";
import { generatedFoldersOf, publishedFilesOf } from "./published-package.js";

/** Adds modules and packages to the contents, each with its files and, if it is published, with its dependencies. */
export class PartCollector {
  readonly #project: Project;
  readonly #contents: Contents;
  readonly #picker: FilePicker;
  readonly #findings: Findings;
  /** The modules that the project's layers name. */
  readonly #layered: readonly ModuleReference[];

  constructor({ project, discovery }: ProjectGraph, contents: Contents, picker: FilePicker, findings: Findings) {
    this.#project = project;
    this.#contents = contents;
    this.#picker = picker;
    this.#findings = findings;
    this.#layered = discovery.layers.flatMap(({ modules }) => modules);
  }

  addModule(reference: ModuleReference, reason: string, { isOpened = false } = {}): void {
    const { root, descriptor } = reference;
    if (this.#contents.parts.has(root)) return;
    const isOwn = isOpened || isInside(this.#project.root, root) || this.#layered.some((each) => each.root === root);
    const isInstalled = isPublished(root) || !isOwn;
    const part = { root, name: descriptor.name, version: descriptor.version, reference, reason, isInstalled, isOpened };
    this.#contents.parts.set(root, part);
    this.#picker.pickSources(part);
  }

  /** It is resolved in the image, so Node's lookup must lead to the installed modules that it requires. */
  addOpenedModule(reference: ModuleReference, reason: string): void {
    this.addModule(reference, reason, { isOpened: true });
    const requirers = new Set([reference]);
    for (const requirer of requirers) {
      for (const name of requiredBy(requirer)) {
        const folder = this.#project.manifests.installed(requirer.root, name);
        if (folder === undefined || !isPublished(folder) || !this.#project.modules.hasDescriptor(folder)) continue;
        this.need(requirer.root, name, `required by ${requirer.descriptor.name}`, folder);
        requirers.add(this.#project.modules.at(folder));
      }
    }
  }

  /** A tarball is unpacked in the root's node_modules, and finds there the packages that it doesn't bring. */
  addArchive({ path, name, reference }: PluginSource): void {
    const { root, manifests } = this.#project;
    this.#contents.copies.set(path, path);
    const wanted = reference ? [...requiredBy(reference), ...runtimeDependenciesOf(manifests.in(reference.root))] : [];
    for (const each of wanted) {
      if (!this.#layered.some(({ descriptor }) => descriptor.name === each))
        this.need(root, each, `declared by ${name}`);
    }
  }

  /** Has the folder `requirer` find a package under `name`, if one is installed for it. */
  need(
    requirer: string,
    name: string,
    reason: string,
    folder = this.#project.manifests.installed(requirer, name),
  ): void {
    if (folder === undefined) return;
    this.#contents.packages.add(requirer, name, folder);
    this.#addPackage(folder, reason);
  }

  #addPackage(root: string, reason: string): void {
    const project = this.#project;
    if (this.#contents.parts.has(root)) return;
    if (project.modules.hasDescriptor(root)) return this.addModule(project.modules.at(root), reason);

    const { name = basename(root), version } = project.manifests.in(root)?.fields ?? {};
    const part: Part = {
      root,
      name: String(name),
      version: typeof version === "string" ? version : undefined,
      reference: undefined,
      reason,
      isInstalled: isPublished(root) || (!isInside(project.root, root) && !this.#runsFromSources(root)),
      isOpened: false,
    };
    this.#contents.parts.set(root, part);
    if (isPublished(root)) this.#addPublished(part);
    else this.#picker.pickSources(part);
  }

  /** It is neither compiled nor traced, so all that it declares comes along. */
  #addPublished({ root, name }: Part): void {
    const project = this.#project;
    const files = publishedFilesOf(project, root);
    for (const [file, real] of files) this.#contents.copies.set(file, real);

    const { found, missing } = this.#contents.packages.addDependenciesOf(root);
    for (const each of missing) this.#findings.report(notInstalled(project, name, each, root), { fatal: true });
    for (const folder of found) this.#addPackage(folder, `needed by ${name}`);
    for (const each of generatedFoldersOf(root, files.keys())) this.need(root, each, `needed by ${name}`);
  }

  /** Inside node_modules, mortise would no longer resolve its imports. */
  #runsFromSources(root: string): boolean {
    return needsCompiling(
      publishedFile(this.#project, { root, layouts: [] }, ".", ["import", ...NODE_CONDITIONS]) ?? "",
    );
  }
}

function requiredBy({ descriptor }: ModuleReference): string[] {
  return descriptor.requires.flatMap(({ module, test }) => (test || !isRuntimePackage(module) ? [] : module));
}
