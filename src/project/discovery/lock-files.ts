import { childPath, readSource, unlessFaulty } from "../files/index.js";
import type { FileTree } from "../files/index.js";

export const LOCK_FILES = [
  "package-lock.json",
  "npm-shrinkwrap.json",
  "yarn.lock",
  "bun.lock",
  "bun.lockb",
  "pnpm-lock.yaml",
];

const NAME = String.raw`((?:@[\w.-]+/)?[\w.-]+)`;
const NPM_ENTRY = new RegExp(String.raw`"node_modules/${NAME}"\s*:`, "g");

/** How the lock files name what goes at the top of node_modules. pnpm puts there only what package.json lists. */
const ENTRIES: Readonly<Record<string, RegExp>> = {
  "package-lock.json": NPM_ENTRY,
  "npm-shrinkwrap.json": NPM_ENTRY,
  "yarn.lock": new RegExp(String.raw`^"?${NAME}@(?!workspace:)`, "gm"),
  "bun.lock": new RegExp(String.raw`^ {4}"${NAME}": \[`, "gm"),
};

/** The packages that an install in `folder` puts within the reach of every file below it, listed or not. */
export function lockedPackages(tree: FileTree, folder: string): Set<string> {
  const names = new Set<string>();
  for (const [name, entry] of Object.entries(ENTRIES)) {
    const file = childPath(folder, name);
    const text = tree.isFile(file) ? unlessFaulty(() => readSource(file)) : undefined;
    for (const match of text?.matchAll(entry) ?? []) names.add(match[1]!);
  }
  return names;
}
