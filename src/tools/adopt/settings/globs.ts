import { basename } from "node:path";
import type { Project } from "../../../project/discovery/index.js";
import { foldersUpFrom, isInside } from "../../../project/files/index.js";

/** A glob for this very path. What means something to a glob or to a shell becomes "?", which both take as it is. */
export function literalGlob(path: string): string {
  return path.replace(/[[\]{}*!|+@\\"$`]/g, (character, at: number) =>
    "@+".includes(character) && path[at + 1] !== "(" ? character : "?",
  );
}

/**
 * Few globs for `folders`, none of which lies in another. Folders whose paths end alike get one glob, which also takes
 * in those that are added later, with a "!" for each folder that it would match and that is not meant.
 * `all` are these folders and the others that the same list is to match.
 */
export function globsFor(project: Project, folders: readonly string[], all = folders): string[] {
  const meant = new Set(all);
  const endOf = (folder: string): string =>
    /^__.*__$/.test(basename(folder)) ? basename(folder) : project.label(folder).split("/").slice(-2).join("/");
  const globOf = (folder: string): string => literalGlob(project.label(folder));
  const names = new Set(folders.map((folder) => basename(folder)));
  const others = project.folders
    .map(({ path }) => path)
    .filter((path) => names.has(basename(path)) && !foldersUpFrom(path).some((each) => meant.has(each)));

  return [...new Set(folders.map(endOf))].sort().flatMap((end) => {
    const alike = folders.filter((folder) => endOf(folder) === end);
    const exceptions = others.filter((folder) => endOf(folder) === end);
    // A "!" takes away from every glob, so none may lie above a folder that is meant.
    const hidesOne = exceptions.some((exception) => all.some((folder) => isInside(exception, folder)));
    if (hidesOne || alike.length <= exceptions.length * 2 + 1) return alike.map(globOf);
    return [`**/${literalGlob(end)}`, ...exceptions.map((folder) => `!${globOf(folder)}`)];
  });
}
