import { isInside, parentPath } from "../files/index.js";
import type { FileTree } from "../files/index.js";
import { isTsconfigName } from "./settings-files.js";

const NAMES = ["package.json", "node_modules", "tsconfig.json", "jsconfig.json"];

/** The folders with a file that bears on what a name means. Few have one, and all the others go by the nearest. */
export class SettingsFolders {
  readonly #tree: FileTree;
  readonly #root: string;
  readonly #nearest = new Map<string, string>();

  constructor(tree: FileTree, root: string) {
    this.#tree = tree;
    this.#root = root;
  }

  /** `folder` itself, or the nearest above it. Outside of the root, every folder counts as one. */
  nearest(folder: string): string {
    let found = this.#nearest.get(folder);
    if (found === undefined) {
      const isPlain = folder.length > this.#root.length && isInside(this.#root, folder) && !this.#hasSettings(folder);
      this.#nearest.set(folder, (found = isPlain ? this.nearest(parentPath(folder)!) : folder));
    }
    return found;
  }

  #hasSettings(folder: string): boolean {
    const tree = this.#tree;
    // No tsconfig reaches into node_modules.
    if (folder.endsWith("node_modules")) return true;
    for (const name of tree.list(folder).keys())
      if (name === "package.json" || name === "node_modules" || isTsconfigName(name)) return true;
    return (!tree.isAsOnDisk || tree.unlistable.has(folder)) && NAMES.some((name) => tree.has(folder, name));
  }
}
