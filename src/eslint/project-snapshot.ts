import { Checker } from "../check/index.js";
import { BASELINE_FILE, DESCRIPTOR_FILE, PROJECT_FILE } from "../descriptor/index.js";
import { MortiseError } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { Project, ROOT_MARKERS } from "../discovery/index.js";
import { childPath, foldersUpFrom } from "../files/index.js";
import { resolveProject } from "../layers/index.js";
import { FileCheck } from "./file-check.js";
import { Inputs } from "./inputs.js";

const SETTINGS_FILES = [DESCRIPTOR_FILE, PROJECT_FILE, "package.json", ".gitignore"];

/** A project as it was read at one time, which knows what it was read from. */
export class ProjectSnapshot {
  readonly #project: Project;
  readonly #inputs = new Inputs();
  /** A failure is kept too: finding no module costs a walk of all folders. */
  readonly #outcome: FileCheck | MortiseError;
  readonly #notedFolders = new Set<string>();

  /** Throws `invalid-project`. */
  constructor(root: string) {
    for (const folder of foldersUpFrom(root)) {
      for (const name of [...ROOT_MARKERS, ".gitignore"]) this.#inputs.addFile(childPath(folder, name));
    }
    this.#inputs.addFile(childPath(root, BASELINE_FILE));
    this.#project = new Project(root);
    try {
      const graph = resolveProject(this.#project, { plugins: true });
      for (const { path, isArchive } of graph.plugins) if (isArchive) this.#inputs.addFile(path);
      this.#outcome = new FileCheck(new Checker(graph), (file) => this.#inputs.addFile(file));
    } catch (error) {
      if (!(error instanceof MortiseError)) throw error;
      this.#outcome = error;
    }
    this.#noteInputs();
  }

  /** Throws `no-modules` and `invalid-baseline`. */
  check(file: string, text: string): Diagnostic[] {
    if (this.#outcome instanceof MortiseError) throw this.#outcome;
    const diagnostics = this.#outcome.check(file, text);
    this.#noteInputs();
    return diagnostics;
  }

  hasChanged(): boolean {
    return this.#inputs.haveChanged();
  }

  /** The project reads on demand, so every check can add some. */
  #noteInputs(): void {
    const { tree, tsconfigs } = this.#project;
    for (const file of tsconfigs.filesRead()) this.#inputs.addFile(file);
    const folders = tree.listedFolders();
    if (folders.length === this.#notedFolders.size) return;
    for (const folder of folders) {
      if (this.#notedFolders.has(folder)) continue;
      this.#notedFolders.add(folder);
      const listing = tree.list(folder);
      this.#inputs.addFolder(folder, listing);
      for (const name of SETTINGS_FILES) if (listing.has(name)) this.#inputs.addFile(childPath(folder, name));
    }
  }
}
