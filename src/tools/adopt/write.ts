import { rmSync } from "node:fs";
import type { Project } from "../../project/discovery/index.js";
import { childPath, writeAtomically } from "../../project/files/index.js";

export interface NewFile {
  readonly path: string;
  readonly content: string | Uint8Array;
}

/** A change to a list in a file. The content is in the encoding that the file had. */
export interface FileEdit extends NewFile {
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** The name that `writeAtomically` gives to one of our files until it is whole, with the id of its process. */
const UNFINISHED = /^\.(?:module-info|mortise\.(?:config|baseline)|[jt]sconfig[\w.-]*)\.json\.(\d+)-[a-z\d]+\.tmp$/;

/** Writes the files in order, each whole or not at all, and clears away what a run that was killed has left. */
export function writeFiles(project: Project, files: readonly NewFile[]): void {
  for (const { path, listing } of project.folders) {
    for (const name of listing.keys()) {
      const writer = UNFINISHED.exec(name)?.[1];
      if (writer !== undefined && !isRunning(Number(writer))) rmSync(childPath(path, name), { force: true });
    }
  }
  for (const { path, content } of files) writeAtomically(path, content);
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks. An earlier process may have had our own id, as in a container.
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
