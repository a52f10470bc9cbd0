import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { exportsOfManifest, matchSubpath, splitSpecifier } from "../../../core/descriptor/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { Owner, Project } from "../../../project/discovery/index.js";
import { ImportLocator, isPathSpecifier, judgeImport } from "../../../project/imports/index.js";
import type { ImportingFile, Landing } from "../../../project/imports/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { describeImporter } from "../../hooks/index.js";
import type { Policy } from "../../hooks/index.js";
import { explainNodeOnlyImport } from "./node-only.js";
import { ReferenceGate } from "./reference-gate.js";
import { writtenImportsOf } from "./written-imports.js";

/** An import as a bundler reports it. */
export interface BundledImport {
  /** The path of the importing file. */
  readonly importer: string;
  /** Absent if the bundler doesn't tell, or has made the import up. */
  readonly specifier?: string;
  readonly kind?: "import" | "require";
  /** The path of the file that the bundler chose. Absent if it found none, or leaves the import external. */
  readonly chosen?: string;
  /** The program asks for it while it runs, so it isn't written in the importer. */
  readonly isComputed?: boolean;
}

type NamedImport = BundledImport & { readonly specifier: string };
type Importer = ReturnType<typeof describeImporter>;

/** Finds modules by name for a bundler and judges what it chose, with the locator and the rule that `check` uses. */
export class BundleGate {
  /** The names under which modules are imported: their own and those of their packages. */
  readonly names: ReadonlyMap<string, ModuleReference>;
  readonly references: ReferenceGate;
  readonly #whole: ProjectGraph;
  readonly #project: Project;
  readonly #policy: Policy;
  readonly #conditions: readonly string[];
  readonly #locator: ImportLocator;
  readonly #importers = new Map<string, Importer>();
  readonly #unaided = new Map<string, boolean>();
  /** For each module, the files that all of its files may import. */
  readonly #reachable = new Map<ResolvedModule | undefined, Set<string>>();
  #last: { readonly importer: string; readonly owner: Owner } | undefined;

  constructor(whole: ProjectGraph, policy: Policy, conditions: readonly string[]) {
    const { project } = whole;
    this.#whole = whole;
    this.#project = project;
    this.#policy = policy;
    this.#conditions = conditions;
    this.#locator = new ImportLocator(project, whole, { conditions });
    this.references = new ReferenceGate(project, policy, this.#locator, (file) => this.#importerAt(file));
    const references = [
      ...whole.discovery.unlayered.map((root) => project.modules.at(root)),
      ...whole.modules.map(({ reference }) => reference),
    ];
    this.names = new Map(
      references.flatMap((reference) =>
        [project.manifests.in(reference.root)?.fields.name, reference.descriptor.name].flatMap((name) =>
          typeof name === "string" ? [[name, reference] as const] : [],
        ),
      ),
    );
  }

  /** The `imports` of a package.json may map "#name" to a module. */
  namesModule(specifier: string): boolean {
    if (specifier.startsWith("#")) return true;
    return !isPathSpecifier(specifier) && this.names.has(splitSpecifier(splitQuery(specifier)[0]).name);
  }

  /** The file that `run` would load. It is for imports for which the bundler finds none. */
  find({ importer, specifier, kind = "import" }: NamedImport): string | undefined {
    return this.#locator.locate(this.#importerAt(importer), specifier, kind).file;
  }

  /** Whether any bundler finds a file for a module's name by itself, from anywhere in the project. */
  isFoundUnaided(specifier: string): boolean {
    let isFound = this.#unaided.get(specifier);
    if (isFound === undefined) this.#unaided.set(specifier, (isFound = this.#isPublished(specifier)));
    return isFound;
  }

  /** Whether the file alone shows that an import is allowed. That is so for nearly all, and takes no specifier. */
  isPlainlyAllowed(importer: string, chosen: string): boolean {
    const project = this.#project;
    // A file's imports come together.
    if (this.#last?.importer !== importer) this.#last = { importer, owner: project.modules.ownerOf(importer) };
    const { owner } = this.#last;
    if (owner.kind === "package") return true;
    const module = owner.kind === "module" ? this.#whole.moduleAt(owner.reference) : undefined;
    let reachable = this.#reachable.get(module);
    if (!reachable) this.#reachable.set(module, (reachable = new Set()));
    if (reachable.has(chosen)) return true;

    const shipped = { file: importer, module, isTest: false };
    const landing = this.#locator.landingOn(shipped, chosen, "import", chosen);
    // A constraint may name a subpath of a package, which its files don't tell.
    if (landing.kind === "package" && project.settings.constraints) return false;
    const found = judgeImport(project, shipped, "", landing);
    if (found && this.#policy.minds(found.code)) return false;
    reachable.add(chosen);
    return true;
  }

  /** The error, at its place, if the import is refused. What the rules lower to a warning is printed. */
  judge(request: BundledImport): Diagnostic | undefined {
    const { specifier, chosen } = request;
    if (specifier === "mortise" || (chosen && this.isPlainlyAllowed(request.importer, chosen))) return undefined;
    const importer = this.#importerAt(request.importer);
    const landing = importer.standing === "policed" ? this.#landingOf(importer, request) : undefined;
    const found = landing && judgeImport(this.#project, importer, specifier ?? "", landing);
    if (!found || !this.#policy.minds(found.code)) return undefined;

    const written = writtenImportsOf(this.#project, importer.file);
    const nameOf = (text: string): string => splitSpecifier(text).name;
    const place =
      written.find((each) => each.specifier === specifier) ??
      written.find(({ via, specifier: text }) => via?.endsWith("jsx") && nameOf(text) === nameOf(specifier ?? "")) ??
      (landing.file === undefined ? undefined : this.references.leadingTo(landing.file, importer.file, written));
    // Compilers add imports of their own helpers, which are no business of the module's.
    if (landing.kind !== "module" && !request.isComputed && (!place || place.isReference)) return undefined;
    return this.#policy.errorsAmong([{ ...found, ...place?.position }])[0];
  }

  /** For a builtin that the bundler can't supply: an error that names the provider to keep out, if there is one. */
  explainBuiltin({ importer, specifier }: NamedImport): Diagnostic | undefined {
    if (!isBuiltin(specifier) || this.#conditions.includes("node")) return undefined;
    const file = this.#real(importer);
    return explainNodeOnlyImport(this.#whole, file, specifier, (start) => this.filesReachedFrom([start]).has(file));
  }

  /** These files, and those of the project that they import, directly or not. */
  filesReachedFrom(starts: readonly string[]): Set<string> {
    const files = new Set(starts);
    for (const importer of files) {
      for (const { specifier, kind } of writtenImportsOf(this.#project, importer)) {
        files.add(this.find({ importer, specifier, kind }) ?? importer);
      }
    }
    return files;
  }

  #landingOf(importer: ImportingFile, { specifier, kind = "import", chosen }: BundledImport): Landing | undefined {
    // A dev server gives its own modules ids that look like paths.
    const isFile = chosen !== undefined && existsSync(chosen);
    const onFile = isFile ? this.#locator.landingOn(importer, specifier ?? chosen, kind, chosen) : undefined;
    if (specifier === undefined || onFile?.kind === "module") return onFile;
    // A polyfill stands for the builtin. An import that leads nowhere is the bundler's to report.
    const named = onFile && !isBuiltin(specifier) ? onFile : this.#locator.locate(importer, specifier, kind);
    return named.kind === "unresolved" ? undefined : named;
  }

  /** Whether the module is linked at the root, and all that its package.json has for that subpath is there. */
  #isPublished(specifier: string): boolean {
    const { manifests, root, tree } = this.#project;
    const { name, subpath } = splitSpecifier(specifier);
    const folder = this.names.get(name)?.root;
    if (folder === undefined) return false;
    const fields = manifests.in(folder)?.fields;
    if (!fields?.exports || manifests.installed(root, name) !== folder) return false;
    const targets = matchSubpath(exportsOfManifest(fields) ?? [], subpath)?.targets ?? [];
    return (
      targets.some(({ conditions }) => conditions.length === 0) &&
      targets.every(({ path }) => tree.isFile(join(folder, path)))
    );
  }

  #importerAt(file: string): Importer {
    let importer = this.#importers.get(file);
    if (!importer) {
      importer = describeImporter(this.#project, file, (reference) => this.#whole.moduleAt(reference));
      this.#importers.set(file, importer);
    }
    return importer;
  }

  #real(path: string): string {
    return this.#project.tree.realPath(path) ?? path;
  }
}

/** Bundlers take what follows "?" as an instruction, as in "./logo.svg?url". */
export function splitQuery(id: string): [path: string, query: string] {
  const cut = id.indexOf("?");
  return cut < 0 ? [id, ""] : [id.slice(0, cut), id.slice(cut)];
}
