import { IMAGE_FILE } from "../../core/descriptor/index.js";
import { childPath, SKIP, walk } from "../files/index.js";
import type { FileTree, Listing } from "../files/index.js";
import { GitIgnores, isNestedWorktree } from "./git-ignores.js";

export interface WalkedFolder {
  readonly path: string;
  readonly listing: Listing;
  /** Whether git or the project file ignores the file of this name here. */
  readonly ignores: (name: string) => boolean;
}

interface WalkedProject {
  readonly tree: FileTree;
  ignores(path: string): boolean;
}

const NEVER_ENTERED = new Set(["node_modules", ".git", ".hg", ".svn", ".yarn"]);

/** `start` and the folders below it that aren't ignored, in a fixed order. */
export function walkFolders(
  project: WalkedProject,
  start: string,
  visit?: (folder: WalkedFolder) => void,
): WalkedFolder[] {
  const folders: WalkedFolder[] = [];
  const take = (path: string, listing: Listing, git: GitIgnores): GitIgnores => {
    const ignores = (name: string): boolean => git.has(name, "file") || project.ignores(childPath(path, name));
    const folder = { path, listing, ignores };
    folders.push(folder);
    visit?.(folder);
    return git;
  };
  walk(project.tree, start, {
    only: "folders",
    state: take(start, project.tree.listReal(start), GitIgnores.in(start)),
    visit({ path, name }, outer) {
      if (NEVER_ENTERED.has(name) || outer.has(name, "folder") || project.ignores(path)) return SKIP;
      const listing = project.tree.listReal(path);
      if (listing.has(IMAGE_FILE) || (listing.has(".git") && isNestedWorktree(path))) return SKIP;
      // No rule reaches into a submodule from outside.
      return take(path, listing, listing.has(".git") ? GitIgnores.in(path) : outer.enter(name, listing));
    },
  });
  return folders;
}
