import { IMAGE_FILE } from "../../core/descriptor/index.js";
import { childPath } from "../files/index.js";
import type { Listing } from "../files/index.js";
import { GitIgnores } from "./git-ignores.js";
import type { Project } from "./project.js";

export interface WalkedFolder {
  readonly path: string;
  readonly listing: Listing;
  /** Whether git or the project file ignores the file of this name here. */
  readonly ignores: (name: string) => boolean;
}

const NEVER_ENTERED = new Set(["node_modules", ".git", ".hg", ".svn", ".yarn"]);

/** `start` and the folders below it that aren't ignored, in a fixed order. Links aren't followed, so there is no loop. */
export function walkFolders(project: Project, start: string): WalkedFolder[] {
  const folders: WalkedFolder[] = [];
  const pending: [path: string, name: string, outer?: GitIgnores][] = [[start, ""]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [path, ownName, outer] = next;
    const listing = project.tree.listReal(path);
    if (outer && listing.has(IMAGE_FILE)) continue;
    // No rule reaches into a submodule from outside.
    const git = outer && !listing.has(".git") ? outer.enter(ownName, listing) : GitIgnores.in(path);
    const ignores = (name: string, kind: "file" | "folder"): boolean =>
      git.has(name, kind) || project.ignores(childPath(path, name));
    folders.push({ path, listing, ignores: (name) => ignores(name, "file") });

    const inner: string[] = [];
    for (const [name, kind] of listing)
      if (kind === "folder" && !NEVER_ENTERED.has(name) && !ignores(name, kind)) inner.push(name);
    for (const name of inner.sort().reverse()) pending.push([childPath(path, name), name, git]);
  }
  return folders;
}
