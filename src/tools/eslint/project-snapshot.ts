import { Checker } from "../check/index.js";
import { MortiseError } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { findRoot, Project } from "../../project/discovery/index.js";
import { Inputs } from "../../project/files/index.js";
import { resolveProject } from "../../project/layers/index.js";
import { FileCheck } from "./file-check.js";

/** A project as it was read at one time, which knows what it was read from. */
export class ProjectSnapshot {
  readonly #inputs = new Inputs();
  /** A failure is kept too: finding no module costs a walk of all folders. */
  readonly #outcome: FileCheck | MortiseError;

  /** Throws `invalid-project`. */
  constructor(root: string) {
    this.#outcome = this.#inputs.record(() => {
      // Only for what it looks at: a change there can move the root.
      findRoot(root);
      return fileCheckOf(new Project(root));
    });
  }

  /** Throws `no-modules` and `invalid-baseline`. */
  check(file: string, text: string): Diagnostic[] {
    const outcome = this.#outcome;
    if (outcome instanceof MortiseError) throw outcome;
    // The project reads on demand, so every check can add inputs.
    return this.#inputs.record(() => outcome.check(file, text));
  }

  hasChanged(): boolean {
    return this.#inputs.haveChanged();
  }
}

function fileCheckOf(project: Project): FileCheck | MortiseError {
  try {
    return new FileCheck(new Checker(resolveProject(project, { plugins: true })));
  } catch (error) {
    if (error instanceof MortiseError) return error;
    throw error;
  }
}
