// What a user has put into an image since it was linked: plugins, data, settings.
import { lstatSync } from "node:fs";
import { join } from "node:path";
import { listed, MortiseError } from "../../../core/diagnostics/index.js";
import { changesTo, isAsListed } from "./inventory.js";
import type { Inventory } from "./inventory.js";

/** Paths in the image. */
export interface Additions {
  /** The files, links and empty folders. */
  readonly paths: readonly string[];
  /** What has to be moved to keep them: a whole folder, where all of it is the user's. */
  readonly tops: readonly string[];
}

/** `inventory` is that of the new image in `draft`. Throws if a user's change has no room in that. */
export function additionsTo(
  { name, path: folder, earlier }: { readonly name: string; readonly path: string; readonly earlier?: Inventory },
  draft: string,
  inventory: Inventory,
): Additions {
  if (!earlier) return { paths: [], tops: [] };
  const isInDraft = (path: string): boolean => !!lstatSync(join(draft, path), { throwIfNoEntry: false });
  const isSame = (path: string): boolean => {
    const stats = lstatSync(join(folder, path));
    if (stats.isDirectory()) return isInDraft(path) && lstatSync(join(draft, path)).isDirectory();
    return stats.isFile() && isAsListed(folder, path, inventory);
  };
  const isBelowFile = (path: string): boolean => foldersAbove(path).some((above) => inventory.has(above));

  const paths = changesTo(folder, earlier).filter((path) => isBelowFile(path) || !isSame(path));
  const lost = paths.filter((path) => earlier.has(path) || isBelowFile(path) || isInDraft(path));
  if (lost.length > 0) {
    const shown = lost.length > 5 ? [...lost.slice(0, 4), `${lost.length - 4} more`] : lost;
    throw new MortiseError("usage", `linking would undo changes that were made in ${name} since: ${listed(shown)}`, {
      hint: "delete those files from the image, or make the same changes in the project",
    });
  }

  const linkedFolders = new Set([...earlier.keys()].flatMap(foldersAbove));
  const isUsers = (path: string): boolean => !linkedFolders.has(path) && !isInDraft(path);
  return { paths, tops: [...new Set(paths.map((path) => foldersAbove(path).find(isUsers) ?? path))] };
}

/** The highest first. */
function foldersAbove(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}
