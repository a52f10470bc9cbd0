// An image lists the files that were linked, so that linking again can tell them from what a user has put there since.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MortiseError } from "../../../core/diagnostics/index.js";
import { FileTree, isJsonObject, relativePath, SKIP, walk } from "../../../project/files/index.js";

export const INVENTORY_FILE = "mortise.image.files.json";

export const DRAFT_PREFIX = ".mortise-draft-";

const INVENTORY_VERSION = 1;
/** Unpacked tarballs and compiled code, which the runtime makes again. */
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
  const tree = new FileTree(folder);
  const changes: string[] = [];
  // The walk passes over sockets and pipes, which belong to a process.
  walk(tree, folder, {
    visit(entry) {
      const path = relativePath(folder, entry.path);
      if (path === INVENTORY_FILE || path.startsWith(DRAFT_PREFIX) || CACHE.test(path)) return SKIP;
      const isChange =
        entry.kind === "folder"
          ? tree.listReal(entry.path).size === 0
          : entry.kind === "link" || !isAsListed(folder, path, inventory);
      if (isChange) changes.push(path);
      return undefined;
    },
  });
  const [hidden] = tree.unlistable;
  if (hidden)
    throw new MortiseError("read-failed", `${hidden[0]} can't be listed: ${hidden[1]}`, { hint: "make it readable" });
  return changes.sort();
}
