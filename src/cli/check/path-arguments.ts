import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isInside } from "../../project/files/index.js";

/**
 * The real paths of the files that a command was given, which need not exist any more. They count from the current
 * folder. Hooks and git print them from the root, so that is tried where the first reading names nothing in the project.
 */
export function pathArguments(root: string, files: readonly string[]): string[] {
  return files.map((file) => {
    const [here, fromRoot] = [resolve(file), resolve(root, file)].map(inRealFolder) as [string, string];
    if (existsSync(here) && isInside(root, here)) return here;
    return existsSync(fromRoot) || !(existsSync(here) || isInside(root, here)) ? fromRoot : here;
  });
}

function inRealFolder(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(inRealFolder(dirname(path)), basename(path));
  }
}
