import { dirname, relative } from "node:path";
import { applyBaseline, checkedFolders, readBaseline, sourceFilesIn } from "../check/index.js";
import type { Checker } from "../check/index.js";
import type { BaselineEntry } from "../../core/descriptor/index.js";
import { compareDiagnostics, isError } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import type { WalkedFolder } from "../../project/discovery/index.js";
import { foldersUpFrom, readSource, unlessFaulty } from "../../project/files/index.js";

/** What `check` would report for one file, if a text were saved in it. */
export class FileCheck {
  readonly #checker: Checker;
  readonly #baseline: readonly BaselineEntry[];
  readonly #folders: ReadonlyMap<string, WalkedFolder>;
  readonly #savedByModule = new Map<string, readonly Diagnostic[]>();

  /** Throws `invalid-baseline`. */
  constructor(checker: Checker) {
    this.#checker = checker;
    this.#baseline = readBaseline(checker.graph.project.root);
    this.#folders = new Map(checkedFolders(checker.graph).map((folder) => [folder.path, folder]));
  }

  check(file: string, text: string): Diagnostic[] {
    if (this.#isSkipped(file)) return [];
    const found = this.#checker.checkText(file, text).sort(compareDiagnostics);
    return this.#afterBaseline(file, found);
  }

  /** The file, and folders above it, may not exist yet. */
  #isSkipped(file: string): boolean {
    const { project } = this.#checker.graph;
    const above = foldersUpFrom(dirname(file));
    const existing = above.findIndex((folder) => this.#folders.has(folder) || project.tree.isFolder(folder));
    const walked = this.#folders.get(above[existing]!);
    if (!walked || above.slice(0, existing).some((folder) => project.ignores(folder))) return true;
    return walked.ignores(relative(walked.path, file));
  }

  #afterBaseline(file: string, found: Diagnostic[]): Diagnostic[] {
    const { graph } = this.#checker;
    const module = found.find(isError)?.module;
    if (module === undefined) return found;
    const label = graph.project.label(file);
    const entries = this.#baseline.filter((entry) => entry.module === module);
    const own = entries.filter((entry) => entry.file === label);
    const { remaining } = applyBaseline(graph, found, own);
    if (own.length === entries.length || !remaining.some(isError)) return remaining;

    // An entry of another file accepts a finding that has moved here, but only if that file no longer needs it.
    const elsewhere = this.#savedErrorsOf(module).filter((saved) => saved.file !== label);
    const all = [...elsewhere, ...found].sort(compareDiagnostics);
    return applyBaseline(graph, all, entries).remaining.filter((each) => each.file === label);
  }

  #savedErrorsOf(module: string): readonly Diagnostic[] {
    let errors = this.#savedByModule.get(module);
    if (!errors)
      this.#savedByModule.set(module, (errors = this.#filesOf(module).flatMap((file) => this.#errorsIn(file))));
    return errors;
  }

  /** As in the baseline, "" stands for the files in no module. */
  #filesOf(module: string): string[] {
    const { graph } = this.#checker;
    const isItsFolder = ({ path }: WalkedFolder): boolean => {
      const owner = graph.project.modules.ownerOfFolder(path);
      return (owner.kind === "module" ? owner.reference.descriptor.name : "") === module;
    };
    const folders = [...this.#folders.values()].filter(isItsFolder);
    return folders.flatMap(sourceFilesIn);
  }

  #errorsIn(file: string): Diagnostic[] {
    return unlessFaulty(() => this.#checker.checkText(file, readSource(file)).filter(isError)) ?? [];
  }
}
