import { basename, dirname } from "node:path";
import { DESCRIPTOR_FILE } from "../../../core/descriptor/index.js";
import { ANY_NAME, GitIgnores } from "../../../project/discovery/index.js";
import { childPath, isInside, parentPath, relativePath } from "../../../project/files/index.js";

/** What git ignores anywhere in a project. */
export class GitIgnored {
  readonly #root: string;
  readonly #byFolder = new Map<string, GitIgnores>();

  constructor(root: string) {
    this.#root = root;
  }

  /** A module or package in a folder that is ignored as a whole, as plugins often are, is no secret for that. */
  admit(folder: string): void {
    const ignores = this.in(folder);
    if (!ignores.has(DESCRIPTOR_FILE, "file") || !ignores.has("package.json", "file")) return;
    for (const known of this.#byFolder.keys()) if (isInside(folder, known)) this.#byFolder.delete(known);
    this.#byFolder.set(folder, ignores.overruled());
  }

  in(folder: string): GitIgnores {
    let ignores = this.#byFolder.get(folder);
    if (!ignores) {
      const parent = folder === this.#root ? undefined : parentPath(folder);
      ignores = parent === undefined ? GitIgnores.in(folder) : this.in(parent).enter(basename(folder));
      this.#byFolder.set(folder, ignores);
    }
    return ignores;
  }

  has(path: string, kind: "file" | "folder"): boolean {
    return this.in(dirname(path)).has(basename(path), kind);
  }

  /** The highest folder below `top` that holds `file` and is ignored with all that is in it. */
  folderAround(file: string, top: string): string | undefined {
    let folder = top;
    for (const name of relativePath(top, file).split("/").slice(0, -1)) {
      folder = childPath(folder, name);
      if (this.in(folder).has(ANY_NAME, "file")) return folder;
    }
    return undefined;
  }
}
