// An image lists the files that were linked, so that linking again can tell them from what a user has put there since.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isJsonObject } from "../../../project/files/index.js";
import { isDraft } from "./draft.js";

export const INVENTORY_FILE = "mortise.image.files.json";

const INVENTORY_VERSION = 1;
/** Unpacked tarballs, which the runtime makes again. */
const CACHE = /(^|\/)node_modules\/\.cache\/mortise$/;

/** The digest of each file, by its path in the image. */
export type Inventory = ReadonlyMap<string, string>;

export function digestOf(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("base64url");
}

export function formatInventory(inventory: Inventory): string {
  return `${JSON.stringify({ version: INVENTORY_VERSION, files: Object.fromEntries(inventory) }, null, 2)}\n`;
}

/** Nothing if `folder` has none that can be read. */
export function readInventory(folder: string): Inventory | undefined {
  try {
    const { version, files } = JSON.parse(readFileSync(join(folder, INVENTORY_FILE), "utf8"));
    if (version !== INVENTORY_VERSION || !isJsonObject(files)) return undefined;
    return new Map(Object.entries(files).map(([path, digest]) => [path, String(digest)]));
  } catch {
    return undefined;
  }
}

/** A file that isn't listed is not read: it may be a database of any size. */
export function isAsListed(folder: string, path: string, inventory: Inventory): boolean {
  return inventory.has(path) && inventory.get(path) === digestOf(readFileSync(join(folder, path)));
}

/** The files, links and empty folders in an image that are not as they were linked. */
export function changesTo(folder: string, inventory: Inventory): string[] {
  function changesIn(prefix: string): string[] {
    return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
      const path = prefix + entry.name;
      if (path === INVENTORY_FILE || isDraft(path) || CACHE.test(path)) return [];
      if (entry.isDirectory()) return readdirSync(join(folder, path)).length === 0 ? [path] : changesIn(`${path}/`);
      // A socket or a pipe belongs to a process, and can't be copied.
      if (!entry.isFile()) return entry.isSymbolicLink() ? [path] : [];
      return isAsListed(folder, path, inventory) ? [] : [path];
    });
  }
  return changesIn("").sort();
}
