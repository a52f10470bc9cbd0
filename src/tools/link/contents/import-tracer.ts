import { dirname, isAbsolute, resolve } from "node:path";
import { isDeclarationFile, NODE_CONDITIONS, splitSpecifier } from "../../../core/descriptor/index.js";
import { diagnostic, quoted } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { foldersUpFrom, isInside } from "../../../project/files/index.js";
import { describeImporter } from "../../../hosts/hooks/index.js";
import { ImportLocator, isPathSpecifier, judgeImport, publishedFile } from "../../../project/imports/index.js";
import type { ImportingFile, Landing } from "../../../project/imports/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import type { Findings } from "../findings.js";
import type { CodeFile, RunningImport } from "./code-file.js";
import { isPublished } from "./contents.js";
import { isSecret } from "./folder-walk.js";
import { isRuntimePackage, mayBeAbsent, notInstalled } from "./package-graph.js";

/** What one import needs to have in the image. */
export interface Need {
  /** The real path, if it isn't left to Node to find. */
  readonly file?: string;
  /** What must be found in a node_modules above the importer. */
  readonly installed?: { readonly name: string; readonly folder: string };
  /** The symbolic link that its path goes through. */
  readonly link?: { readonly path: string; readonly target: string };
}

/** Why an import would fail in the image. Unless that `isCertain` to matter, the program may well cope. */
interface Obstacle {
  readonly fault: Diagnostic;
  readonly isCertain: boolean;
}

type PackageLanding = Extract<Landing, { kind: "package" }>;

/** Follows a file's imports as the image's runtime will, and reports those that would fail there. */
export class ImportTracer {
  readonly #project: Project;
  readonly #linked: ProjectGraph;
  readonly #whole: ProjectGraph;
  readonly #locator: ImportLocator;
  readonly #escapes: ReadonlySet<string>;
  readonly #findings: Findings;

  /** `escapes` are the targets of the links that are known to lead out of the project. */
  constructor(linked: ProjectGraph, whole: ProjectGraph, escapes: ReadonlySet<string>, findings: Findings) {
    this.#project = linked.project;
    this.#linked = linked;
    this.#whole = whole;
    this.#locator = new ImportLocator(linked.project, whole);
    this.#escapes = escapes;
    this.#findings = findings;
  }

  /** A fault is fatal only in a file that `isReached`: any other may never be loaded. */
  needsOf(code: CodeFile, isReached: boolean): Need[] {
    const importer = describeImporter(
      this.#project,
      code.path,
      (reference, isTest) => (isTest ? undefined : this.#linked.moduleAt(reference)) ?? this.#whole.moduleAt(reference),
    );
    return code.imports.flatMap((running) => {
      const outcome = this.#trace(importer, importer.standing === "policed", running);
      if (!("fault" in outcome)) return outcome;
      const fault = { ...outcome.fault, file: this.#project.label(code.path) };
      const { placed, isAccepted } = code.place(fault, running.specifier);
      if (!isAccepted) this.#findings.report(placed, { fatal: isReached && outcome.isCertain });
      return [];
    });
  }

  #trace(importer: ImportingFile, isPoliced: boolean, running: RunningImport): Need | Obstacle {
    const { specifier, kind, isStatement } = running;
    const landing = this.#locator.locate(importer, specifier, kind);
    const fault = judgeImport(this.#project, importer, specifier, landing);
    if (landing.kind === "unresolved") return { fault: fault!, isCertain: isStatement };
    if (fault && isPoliced && this.#findings.wouldThrow(fault)) {
      // Trying for a static requirement, and doing without it, is what that is for.
      return { fault, isCertain: isStatement || !isAbsentStatic(importer, landing) };
    }
    if (landing.kind === "builtin" || landing.kind === "exempt") return {};
    return landing.kind === "package"
      ? this.#tracePackage(importer, running, landing)
      : this.#traceFile(importer, running, landing);
  }

  #tracePackage(importer: ImportingFile, running: RunningImport, landing: PackageLanding): Need | Obstacle {
    const { specifier, kind, isStatement } = running;
    const { name } = landing;
    const project = this.#project;
    if (!isRuntimePackage(name)) return {};
    const folder = this.#folderNamed(importer, name);
    if (folder === undefined) {
      const listing = project.manifests.listing(dirname(importer.file), name);
      const isOptional = isAbsentStatic(importer, landing) || mayBeAbsent(listing?.manifest, name);
      if (isOptional && !isStatement) return {};
      return { fault: notInstalled(project, this.#nameOf(importer), name), isCertain: true };
    }

    const installed = { name, folder };
    if (isPublished(folder)) return { installed };
    const { subpath } = splitSpecifier(specifier.startsWith("#") ? name : specifier);
    const conditions = [kind, ...NODE_CONDITIONS];
    return { installed, file: publishedFile(project, { root: folder, layouts: [] }, subpath, conditions) };
  }

  #traceFile(importer: ImportingFile, { specifier, isStatement }: RunningImport, landing: Landing): Need | Obstacle {
    const { file } = landing;
    const obstacle = (fact: string, hint: string, isCertain = true): Obstacle => {
      const message = `${this.#nameOf(importer)} imports ${quoted(specifier)}, which ${fact}`;
      return { fault: diagnostic("missing-file", { message, hint }), isCertain };
    };
    if (file === undefined || isDeclarationFile(file)) {
      return obstacle("leads to no file that can run", "build the project, and link again", isStatement);
    }
    if (isSecret(file)) return obstacle("is never put into an image", "rename it, if it is no secret");
    if (specifier.startsWith("file:") || (isAbsolute(specifier) && isInside(dirname(specifier), file))) {
      return obstacle("is a path of this machine", "write it as a relative path");
    }

    const link = specifier.startsWith(".") ? this.#linkOn(resolve(dirname(importer.file), specifier)) : undefined;
    const isOutside = landing.kind === "unowned" && !isInside(this.#project.root, file);
    if (isOutside && (link ?? foldersUpFrom(file).some((path) => this.#escapes.has(path)))) {
      return obstacle("leaves the project through a symbolic link", "put the file itself in the project");
    }
    return { file, link, installed: this.#packageNameFor(importer, specifier, landing, file) };
  }

  /** A module is found by its own name without node_modules, but not by another that a package.json gives it. */
  #packageNameFor(importer: ImportingFile, specifier: string, landing: Landing, file: string): Need["installed"] {
    const { name } = splitSpecifier(specifier);
    const isOwnName = landing.kind === "module" && landing.reference.descriptor.name === name && !landing.linkedAs;
    if (isPathSpecifier(specifier) || isOwnName || !isRuntimePackage(name)) return undefined;
    const folder = this.#folderNamed(importer, name);
    return folder !== undefined && isInside(folder, file) ? { name, folder } : undefined;
  }

  /** As in Node, a package with `exports` knows itself by its name. */
  #folderNamed({ file }: ImportingFile, name: string): string | undefined {
    const { manifests } = this.#project;
    const own = manifests.nearest(dirname(file));
    const isSelf = own?.fields.name === name && own.fields.exports !== undefined;
    return isSelf ? own.folder : manifests.installed(dirname(file), name);
  }

  #linkOn(spelled: string): Need["link"] {
    const { tree, root } = this.#project;
    for (const path of foldersUpFrom(spelled).reverse()) {
      const target = isInside(root, path) && !isPublished(path) ? tree.realPath(path) : undefined;
      if (target !== undefined && target !== path) return { path, target };
    }
    return undefined;
  }

  #nameOf({ module, file }: ImportingFile): string {
    return module?.name ?? this.#project.label(file);
  }
}

/** Whether it lands on a `static` requirement that is no running module. */
function isAbsentStatic({ module }: ImportingFile, landing: Landing): boolean {
  if (landing.kind !== "module" && landing.kind !== "package") return false;
  const edge = module?.readEdge(landing.kind === "module" ? landing.reference.descriptor.name : landing.name);
  return edge?.requirement.static === true && !edge.target;
}
