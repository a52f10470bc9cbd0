import { basename } from "node:path";
import type { Project } from "../../../project/discovery/index.js";
import { foldersUpFrom } from "../../../project/files/index.js";

/** A glob for this very path. What means something to a glob or to a shell becomes "?", which both take as it is. */
export function literalGlob(path: string): string {
  return path.replace(/[[\]{}*!|+@\\"$`]/g, (character, at: number) =>
    "@+".includes(character) && path[at + 1] !== "(" ? character : "?",
  );
}

/**
 * Few globs for `folders`, none of which lies in another. Folders with the same last two names get one glob, which
 * also takes in those that are added later, unless it would match a folder that is not meant.
 */
export function globsFor(project: Project, folders: readonly string[]): string[] {
  const meant = new Set(folders);
  const endOf = (folder: string): string => {
    const steps = project.label(folder).split("/");
    return /^__.*__$/.test(basename(folder)) ? basename(folder) : steps.slice(-2).join("/");
  };
  const names = new Set(folders.map((folder) => basename(folder)));
  const taken = new Set(
    project.folders
      .filter(({ path }) => names.has(basename(path)) && !foldersUpFrom(path).some((each) => meant.has(each)))
      .map(({ path }) => endOf(path)),
  );
  const globOf = (folder: string): string => {
    const end = endOf(folder);
    const isShared = !taken.has(end) && folders.some((other) => other !== folder && endOf(other) === end);
    return isShared ? `**/${literalGlob(end)}` : literalGlob(project.label(folder));
  };
  return [...new Set(folders.map(globOf))].sort();
}
