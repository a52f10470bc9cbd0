import { lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import type { Stats } from "node:fs";
import { reasonOf } from "./file-fault.js";

// Every question that mortise puts to the file system, apart from a file's content. None of them throws.

export type EntryKind = "file" | "folder" | "link";
export type Listing = ReadonlyMap<string, EntryKind>;

function kindOf(entry: Pick<Stats, "isFile" | "isDirectory" | "isSymbolicLink">): EntryKind | undefined {
  return entry.isFile() ? "file" : entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : undefined;
}

const QUIETLY = { throwIfNoEntry: false };

function attempt<T>(question: () => T): T | undefined {
  try {
    return question();
  } catch {
    return undefined;
  }
}

/** The entries of a folder: none if there is no such folder, and the reason if it can't be listed. */
function list(folder: string): Listing | string {
  const listing = new Map<string, EntryKind>();
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const kind = kindOf(entry);
      if (kind) listing.set(entry.name, kind);
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ENOENT" && code !== "ENOTDIR") return reasonOf(error);
  }
  return listing;
}

function kindBy(stat: typeof statSync): (path: string) => EntryKind | undefined {
  return (path) => {
    const stats = attempt(() => stat(path, QUIETLY));
    return stats && kindOf(stats);
  };
}

export const PROBES = {
  list,
  kind: kindBy(lstatSync),
  targetKind: kindBy(statSync),
  realPath: (path: string): string | undefined => attempt(() => realpathSync.native(path)),
};

/** A file may change again within one tick of the file system's clock. One that counts whole seconds may tick in twos. */
const CLOCK_TICK_MS = { fine: 50, coarse: 2_000 };

/**
 * Changes whenever the file does: no tool can set the change time back. Nothing if the file changed so
 * shortly before `readAt`, or after it, that what was read then may not be what the stamp stands for.
 */
export function stampOf(file: string, readAt: number): string | undefined {
  let stats: Stats | undefined;
  try {
    stats = statSync(file, QUIETLY);
  } catch {
    return "unreachable";
  }
  if (!stats) return "absent";
  const { ctimeMs, mtimeMs, size, ino } = stats;
  if (readAt - ctimeMs < (ctimeMs % 1000 === 0 ? CLOCK_TICK_MS.coarse : CLOCK_TICK_MS.fine)) return undefined;
  return `${Math.floor(ctimeMs)} ${Math.floor(mtimeMs)} ${size} ${ino}`;
}
