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

const PNPM_ENTRY = new RegExp(String.raw`^ {2}'?/?${NAME}@\d`, "gm");
const PNPM_HOISTS = /^(shamefully-?hoist\s*[:=]\s*true|node-?linker\s*[:=]\s*["']?hoisted)/im;

/** How the lock files name what goes at the top of node_modules. pnpm hoists only if it is set to. */
const ENTRIES: Readonly<Record<string, RegExp>> = {
  "package-lock.json": NPM_ENTRY,
  "npm-shrinkwrap.json": NPM_ENTRY,
  "yarn.lock": new RegExp(String.raw`^"?${NAME}@(?!workspace:)`, "gm"),
  "bun.lock": new RegExp(String.raw`^ {4}"${NAME}": \[`, "gm"),
};

/** The packages that an install in `folder` puts within the reach of every file below it, listed or not. */
export function lockedPackages(tree: FileTree, folder: string): Set<string> {
  const textOf = (name: string): string => {
    const file = childPath(folder, name);
    return (tree.isFile(file) ? unlessFaulty(() => readSource(file)) : undefined) ?? "";
  };
  const entries = Object.entries(ENTRIES);
  if (PNPM_HOISTS.test(`${textOf(".npmrc")}\n${textOf("pnpm-workspace.yaml")}`))
    entries.push(["pnpm-lock.yaml", PNPM_ENTRY]);
  return new Set(entries.flatMap(([name, entry]) => Array.from(textOf(name).matchAll(entry), (match) => match[1]!)));
}
