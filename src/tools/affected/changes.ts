import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { MortiseError, quoted } from "../../core/diagnostics/index.js";
import { relativePath } from "../../project/files/index.js";

export interface Changes {
  /** Real paths of files and folders, also of those that are gone. */
  readonly paths: readonly string[];
  /** What a file said before the change, where git knows. */
  readonly earlierText: (path: string) => string | undefined;
}

/** Files that the user has named. Their earlier text is that of the last commit, if there is one. */
export function namedChanges(root: string, paths: readonly string[]): Changes {
  return { paths, earlierText: (path) => textAt(root, "HEAD", path) };
}

/** All that differs from the commit at which HEAD parted from `ref`: committed, staged, edited or new. */
export function changesSince(root: string, ref: string): Changes {
  const top = realpathSync.native(demand(root, "rev-parse", "--show-toplevel").replace(/\n$/, ""));
  const base = mergeBase(root, ref);
  // Without renames, a moved file counts in both of its places.
  const listed =
    demand(top, "diff", "--name-only", "--no-renames", "--ignore-submodules=none", "-z", base, "--") +
    demand(top, "ls-files", "--others", "--exclude-standard", "-z");
  const paths = listed.split("\0").flatMap((path) => (path === "" ? [] : resolve(top, path)));
  return { paths, earlierText: (path) => textAt(root, base, path) };
}

function mergeBase(root: string, ref: string): string {
  const commit = git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`).output?.trim();
  const base = commit && git(root, "merge-base", commit, "HEAD").output?.trim();
  if (base) return base;

  const fault = commit ? `HEAD shares no commit with ${quoted(ref)}` : `git knows no commit ${quoted(ref)}`;
  if (demand(root, "rev-parse", "--is-shallow-repository").trim() === "true") {
    const hint = "fetch the history with `git fetch --unshallow`; in GitHub Actions, check out with fetch-depth: 0";
    throw new MortiseError("usage", `${fault} in this shallow clone`, { hint });
  }
  const hint = 'give --since a branch, tag or commit of this history, as in "origin/main"; it may need a `git fetch`';
  throw new MortiseError("usage", fault, { hint });
}

function textAt(root: string, commit: string, path: string): string | undefined {
  return git(root, "cat-file", "blob", `${commit}:./${relativePath(root, path)}`).output;
}

function demand(folder: string, ...args: string[]): string {
  const { output, fault } = git(folder, ...args);
  if (output !== undefined) return output;
  throw new MortiseError("usage", `git can't tell what has changed in ${folder}: ${fault}`, {
    hint: "run it in a git repository, with git installed, or name the changed files: mortise affected <files...>",
  });
}

function git(cwd: string, ...args: string[]): { output?: string; fault?: string } {
  const { status, stdout, stderr, error } = spawnSync("git", args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
  return status === 0 ? { output: stdout } : { fault: error?.message ?? stderr.split("\n")[0] };
}
