import { resolve } from "node:path";
import { childPath, foldersUpFrom, Inputs, readSource, relativePath, unlessFaulty } from "../files/index.js";
import type { Listing } from "../files/index.js";
import { GitRules } from "./git-rules.js";

/** The rules of one .gitignore, and the folder that they count from. */
interface Scope {
  readonly folder: string;
  readonly rules: GitRules;
}

/** Stands for whatever a folder may hold: a pattern that matches this is about the folder. */
export const ANY_NAME = "any name";

/** What git ignores in one folder. */
export class GitIgnores {
  readonly #folder: string;
  /** The nearest first. */
  readonly #scopes: readonly Scope[];
  /** By their text. The packages of a repository often have the same .gitignore. */
  readonly #known: Map<string, GitRules>;

  private constructor(folder: string, scopes: readonly Scope[], known = new Map<string, GitRules>()) {
    this.#known = known;
    this.#folder = folder;
    this.#scopes = scopes;
  }

  /** With the rules of a repository around `folder`, unless they ignore it: it was asked for by name. */
  static in(folder: string): GitIgnores {
    const folders = foldersUpFrom(folder);
    const top = folders.findIndex((each) => Inputs.probe("kind", childPath(each, ".git")));
    let above = new GitIgnores(folder, top < 0 ? [] : localScopeOf(folders[top]!));
    for (const each of folders.slice(1, top + 1).reverse()) above = above.#descend(each);
    return (top > 0 && above.#ignores(folder, "folder") ? new GitIgnores(folder, []) : above).#descend(folder);
  }

  has(name: string, kind: "file" | "folder"): boolean {
    return this.#scopes.length > 0 && this.#ignores(childPath(this.#folder, name), kind) === true;
  }

  /** `listing` is that of the subfolder, and saves looking for its .gitignore. */
  enter(subfolder: string, listing?: Listing): GitIgnores {
    return this.#descend(childPath(this.#folder, subfolder), listing);
  }

  /** For a folder that is wanted although it is ignored as a whole: its entries are judged as if it were not. */
  overruled(): GitIgnores {
    // Rules such as "*.pem" go on to hold. Those that ignore any name at all say nothing here.
    const specific = this.#scopes.filter(({ rules }) => !rules.ignores(ANY_NAME));
    return new GitIgnores(
      this.#folder,
      specific.map((scope) => ({ ...scope, folder: this.#folder })),
    );
  }

  /** False if a rule with "!" takes the path back, and nothing if no rule speaks of it. */
  #ignores(path: string, kind: "file" | "folder"): boolean | undefined {
    for (const { folder, rules } of this.#scopes) {
      const relative = relativePath(folder, path);
      const isIgnored = rules.ignores(kind === "folder" ? `${relative}/` : relative);
      if (isIgnored !== undefined) return isIgnored;
    }
    return undefined;
  }

  #descend(folder: string, listing?: Listing): GitIgnores {
    const isTakenBack = this.#scopes.length > 1 && this.#ignores(folder, "folder") === false;
    const outer = isTakenBack ? this.#scopes.map((scope) => admitting(scope, folder)) : this.#scopes;
    const file = childPath(folder, ".gitignore");
    const isThere = listing ? listing.has(".gitignore") : Inputs.probe("kind", file);
    const text = isThere && unlessFaulty(() => readSource(file));
    if (!text) return new GitIgnores(folder, outer, this.#known);
    let rules = this.#known.get(text);
    if (!rules) this.#known.set(text, (rules = GitRules.of(text)));
    return new GitIgnores(folder, [{ folder, rules }, ...outer], this.#known);
  }
}

const textOf = (file: string): string => unlessFaulty(() => readSource(file)) ?? "";

/** In a worktree or submodule, ".git" is a file that says where git's folder is. Worktrees have one in common. */
function gitFolderOf(repository: string): string {
  const dotGit = childPath(repository, ".git");
  if (Inputs.probe("targetKind", dotGit) !== "file") return dotGit;
  const own = resolve(repository, /^gitdir: *(.*)/.exec(textOf(dotGit))?.[1]?.trim() ?? ".git");
  return resolve(own, textOf(childPath(own, "commondir")).trim());
}

/** Whether `folder`, which has a ".git", is another checkout of the repository that it lies in. */
export function isNestedWorktree(folder: string): boolean {
  const [, ...above] = foldersUpFrom(folder);
  const outer = above.find((each) => Inputs.probe("kind", childPath(each, ".git")));
  const commonOf = (repository: string): string | undefined => Inputs.probe("realPath", gitFolderOf(repository));
  return outer !== undefined && commonOf(folder) !== undefined && commonOf(folder) === commonOf(outer);
}

/** What only this clone of the repository ignores. Git fills the file with comments, which needn't cost a test for each path. */
function localScopeOf(repository: string): Scope[] {
  const text = textOf(resolve(gitFolderOf(repository), "info", "exclude"));
  return /^[^#\s]/m.test(text) ? [{ folder: repository, rules: GitRules.of(text) }] : [];
}

/** The library ignores all that is below an ignored folder, and can't know that a nearer .gitignore has taken it back. */
function admitting(scope: Scope, folder: string): Scope {
  const path = relativePath(scope.folder, folder);
  if (!scope.rules.ignores(`${path}/`)) return scope;
  const exception = `!/${path.replace(/[\\*?[\]]/g, "\\$&")}/`;
  return { ...scope, rules: scope.rules.followedBy(exception) };
}
