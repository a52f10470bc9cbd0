import { isLoadableFile } from "../../../core/descriptor/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { filesBelow, readSource, unlessFaulty } from "../../../project/files/index.js";
import type { Configuration } from "../../../core/graph/index.js";

const MOST_PINNED_CHARACTERS = 32 * 2 ** 20;

/**
 * The text of a plugin's files as they are now. Its code is loaded on demand, and by then the folder may hold half
 * of the next version, or nothing.
 */
export function pinSources(project: Project, { modules }: Configuration): Map<string, string> {
  const pinned = new Map<string, string>();
  let size = 0;
  for (const file of modules.flatMap(({ reference }) => ownFilesOf(project, reference.root))) {
    if (size > MOST_PINNED_CHARACTERS) break;
    if (!isLoadableFile(file) || pinned.has(file)) continue;
    // One that can't be read fails again, and is reported, if it is ever imported.
    const text = unlessFaulty(() => readSource(file));
    if (text === undefined) continue;
    pinned.set(file, text);
    size += text.length;
  }
  return pinned;
}

/** The files in the real folder `root`, without its packages and without what is hidden. Links aren't followed. */
export function ownFilesOf({ tree }: Project, root: string): string[] {
  return filesBelow(tree, root, ({ name }) => name.startsWith(".") || name === "node_modules");
}
