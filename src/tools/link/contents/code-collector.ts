import { dirname } from "node:path";
import { extensionTwinsOf, isCodeFile } from "../../../core/descriptor/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { isInside } from "../../../project/files/index.js";
import type { Findings } from "../findings.js";
import { pathsBeside } from "../literal-paths.js";
import { CodeFile, unreadableCode } from "./code-file.js";
import type { Contents } from "./contents.js";
import type { FilePicker } from "./file-picker.js";
import type { ImportTracer } from "./import-tracer.js";
import type { PartCollector } from "./part-collector.js";

interface Collaborators {
  readonly project: Project;
  readonly contents: Contents;
  readonly findings: Findings;
  readonly picker: FilePicker;
  readonly parts: PartCollector;
  readonly tracer: ImportTracer;
}

/** Compiles the files that the program may load, and adds whatever they import. */
export class CodeCollector {
  /** The files that imports lead to from those that the runtime starts. A fault in one of them stops linking. */
  readonly reached = new Set<string>();
  /** The folders of the parts that may load anything at all. */
  readonly withComputedImport = new Set<string | undefined>();
  readonly #with: Collaborators;
  readonly #loaded = new Set<string>();

  constructor(collaborators: Collaborators) {
    this.#with = collaborators;
  }

  loadReachedFrom(starts: readonly string[]): void {
    for (const file of starts) {
      this.#with.picker.pickOutputAround(file);
      this.reached.add(file);
    }
    for (const file of this.reached) this.#load(file);
  }

  /** All other code that has turned up, which a computed import or a plugin may load. */
  loadTheRest(): void {
    const { loadable } = this.#with.picker;
    for (const file of loadable) {
      loadable.delete(file);
      this.#load(file);
    }
  }

  #load(file: string): void {
    const { contents, picker } = this.#with;
    if (this.#loaded.has(file)) return;
    this.#loaded.add(file);
    picker.noteLoaded(file);
    const code = isCodeFile(file) ? this.#read(file) : undefined;
    if (code?.compiled) contents.compiled.set(file, code.compiled);
    else contents.copies.set(file, file);
    if (!code) return;

    contents.code.add(file);
    if (code.hasComputedImport) {
      this.withComputedImport.add(contents.partOf(file)?.root);
      if (this.reached.has(file)) picker.pickOutputAround(file);
    }
    this.#follow(code);
  }

  #read(file: string): CodeFile | undefined {
    const { project, findings } = this.#with;
    try {
      return new CodeFile(project, file);
    } catch (error) {
      findings.report(unreadableCode(project, file, error), { fatal: this.reached.has(file) });
      return undefined;
    }
  }

  #follow(code: CodeFile): void {
    const { project, contents, picker, parts, tracer } = this.#with;
    const isReached = this.reached.has(code.path);
    const part = contents.partOf(code.path);
    // A build script or the like comes along with its module, but brings neither secrets nor the files that it names.
    const isProgram = isReached || part?.isOpened === true;
    const reason = `imported by ${part?.name ?? project.label(code.path)}`;

    for (const { file, installed, link } of tracer.needsOf(code, isReached)) {
      if (installed) parts.need(this.#requirerOf(code.path), installed.name, reason, installed.folder);
      if (link) contents.links.set(link.path, link.target);
      if (file === undefined || (!isProgram && picker.isPrivate(file))) continue;
      const owner = project.modules.ownerOf(file);
      if (owner.kind === "module") parts.addModule(owner.reference, `${reason}, and not started`);
      (isReached ? this.reached : picker.loadable).add(file);
    }
    if (!isProgram) return;
    for (const path of pathsBeside(code.path, code.text, code.scan)) {
      // The script of a thread may be named as it would be once built.
      const twins = isCodeFile(path) ? extensionTwinsOf(path).filter(isCodeFile) : [];
      picker.pickNamed([path, ...twins].find((each) => project.tree.isFile(each)) ?? path, code.path);
    }
  }

  /** The folder whose node_modules would hold what `file` imports. */
  #requirerOf(file: string): string {
    const { project, contents } = this.#with;
    const part = contents.partOf(file);
    const top = part?.root ?? (isInside(project.root, file) ? project.root : dirname(file));
    const nearest = project.manifests.nearest(dirname(file))?.folder;
    return nearest !== undefined && isInside(top, nearest) && !part?.isInstalled ? nearest : top;
  }
}
