import ignore from "ignore";
import type { Ignore } from "ignore";
import { IMAGE_FILE } from "../descriptor/index.js";
import { childPath, FileFault, Inputs, parentPath, readSource, relativePath } from "../files/index.js";
import type { Listing } from "../files/index.js";
import type { Project } from "./project.js";

export interface WalkedFolder {
  readonly path: string;
  readonly listing: Listing;
  /** Whether git or the project file ignores the file of this name here. */
  readonly ignores: (name: string) => boolean;
}

/** The rules of one .gitignore, and of those above it. */
interface IgnoreScope {
  readonly folder: string;
  readonly rules: Ignore;
  readonly outer: IgnoreScope | undefined;
}

const NEVER_ENTERED = new Set(["node_modules", ".git", ".hg", ".svn", ".yarn"]);

/** `start` and the folders below it that aren't ignored, in a fixed order. Links aren't followed, so there is no loop. */
export function walkFolders(project: Project, start: string): WalkedFolder[] {
  const folders: WalkedFolder[] = [];
  const pending: [string, IgnoreScope | undefined][] = [[start, scopeAbove(start)]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [path, outer] = next;
    const listing = project.tree.listReal(path);
    if (path !== start && listing.has(IMAGE_FILE)) continue;
    const scope = listing.has(".gitignore") ? readScope(path, childPath(path, ".gitignore"), outer) : outer;
    const ignores = (name: string, suffix = ""): boolean => {
      const entry = childPath(path, name);
      return isGitIgnored(scope, entry, suffix) || project.ignores(entry);
    };
    folders.push({ path, listing, ignores: (name) => ignores(name) });

    const inner: string[] = [];
    for (const [name, kind] of listing)
      if (kind === "folder" && !NEVER_ENTERED.has(name) && !ignores(name, "/")) inner.push(name);
    for (const name of inner.sort().reverse()) pending.push([childPath(path, name), scope]);
  }
  return folders;
}

/** What git ignores in one folder. */
export interface GitIgnores {
  has(name: string, kind: "file" | "folder"): boolean;
  enter(subfolder: string): GitIgnores;
  /** For a folder that is wanted although it is ignored as a whole: its entries are judged as if it were not. */
  overruled(): GitIgnores;
}

export function gitIgnoresIn(folder: string): GitIgnores {
  return ignoresOf(folder, scopeIn(folder, scopeAbove(folder)));
}

function ignoresOf(folder: string, scope: IgnoreScope | undefined): GitIgnores {
  return {
    has: (name, kind) => isGitIgnored(scope, childPath(folder, name), kind === "folder" ? "/" : ""),
    enter: (name) => ignoresOf(childPath(folder, name), scopeIn(childPath(folder, name), scope)),
    overruled: () => ignoresOf(folder, movedTo(folder, scope)),
  };
}

function scopeIn(folder: string, outer: IgnoreScope | undefined): IgnoreScope | undefined {
  const file = childPath(folder, ".gitignore");
  return Inputs.probe("kind", file) ? readScope(folder, file, outer) : outer;
}

/** Rules such as "*.pem" go on to hold below an ignored folder. Those that ignore any name at all say nothing there. */
function movedTo(folder: string, scope: IgnoreScope | undefined): IgnoreScope | undefined {
  if (!scope) return undefined;
  const outer = movedTo(folder, scope.outer);
  return scope.rules.ignores("any name") ? outer : { folder, rules: scope.rules, outer };
}

function isGitIgnored(scope: IgnoreScope | undefined, path: string, suffix: string): boolean {
  for (; scope; scope = scope.outer) {
    const { ignored, unignored } = scope.rules.test(relativePath(scope.folder, path) + suffix);
    if (ignored || unignored) return ignored;
  }
  return false;
}

function readScope(folder: string, file: string, outer: IgnoreScope | undefined): IgnoreScope | undefined {
  try {
    return { folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(readSource(file)), outer };
  } catch (fault) {
    if (!(fault instanceof FileFault)) throw fault;
    return outer;
  }
}

/** The rules that a repository around `start` sets for it. None if they ignore `start`: it was asked for by name. */
function scopeAbove(start: string): IgnoreScope | undefined {
  const folders: string[] = [];
  let top: string | undefined = start;
  while (top !== undefined && !Inputs.probe("kind", childPath(top, ".git"))) {
    top = parentPath(top);
    if (top !== undefined) folders.unshift(top);
  }
  if (top === undefined) return undefined;

  let scope: IgnoreScope | undefined;
  for (const folder of folders) scope = scopeIn(folder, scope);
  return isGitIgnored(scope, start, "/") ? undefined : scope;
}
