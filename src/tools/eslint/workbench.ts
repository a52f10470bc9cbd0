import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { findDeclaredRoot, findRoot, realFolder } from "../../project/discovery/index.js";
import { isInside } from "../../project/files/index.js";
import { Pacer } from "./pacer.js";
import { ProjectSnapshot } from "./project-snapshot.js";

export interface CheckRequest {
  /** It needn't exist. */
  readonly file: string;
  readonly text: string;
  readonly cwd: string;
  /** Default: found from the file. */
  readonly root?: string;
}

/** The projects that a process lints. Each is read once, and again when something that it was read from changes. */
export class Workbench {
  readonly #snapshots = new Map<string, ProjectSnapshot>();
  readonly #roots = new Map<string, string>();
  readonly #pacer = new Pacer();

  /** Throws a `MortiseError` if the project can't be checked. */
  check({ file: path, text, cwd, root: given }: CheckRequest): Diagnostic[] {
    const file = realPathOf(path);
    const findRootNow = (): string => (given === undefined ? this.#rootOf(file, cwd) : realFolder(given));
    let root = findRootNow();
    if (this.#pacer.isStale(file, text, () => this.#snapshots.get(root)?.hasChanged() ?? false)) {
      this.#snapshots.delete(root);
      // The change may have moved the root, to a project of which an old snapshot is left.
      this.#roots.clear();
      root = findRootNow();
      this.#snapshots.delete(root);
    }
    return this.#snapshotOf(root).check(file, text);
  }

  #snapshotOf(root: string): ProjectSnapshot {
    try {
      if (!this.#snapshots.has(root)) this.#snapshots.set(root, new ProjectSnapshot(root));
      return this.#snapshots.get(root)!;
    } catch (error) {
      // Nothing would notice if the faulty project file went, and the root with it.
      this.#roots.clear();
      throw error;
    }
  }

  /** A package.json alone may be one module's of many, so then the root is what `check` would take in `cwd`. */
  #rootOf(file: string, cwd: string): string {
    const folder = dirname(file);
    const key = `${cwd}\0${folder}`;
    let root = this.#roots.get(key) ?? findDeclaredRoot(folder);
    if (root === undefined) {
      const working = findRoot(realPathOf(cwd));
      root = isInside(working, file) ? working : findRoot(folder);
    }
    this.#roots.set(key, root);
    return root;
  }
}

/** As far as the path exists, its links are followed. */
function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
  }
}
