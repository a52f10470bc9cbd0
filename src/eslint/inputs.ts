import { readFileSync, statSync } from "node:fs";
import { crc32 } from "node:zlib";
import { FileTree } from "../files/index.js";
import type { Listing } from "../files/index.js";

/** A file may change again within one tick of the file system's clock, and keep its stamp. */
const CLOCK_TICK_MS = 2_000;

interface Input {
  /** What a stat said when the content was last found the same. */
  stamp: string | undefined;
  readonly isSame: () => boolean;
}

/** Files and folders as they were when a result was made of them. A stat mostly tells that one is still so. */
export class Inputs {
  readonly #inputs = new Map<string, Input>();

  /** It needn't exist. Call this as soon as it has been read. */
  addFile(file: string): void {
    if (this.#inputs.has(file)) return;
    const stamp = stampOf(file);
    const content = contentOf(file);
    this.#inputs.set(file, { stamp, isSame: () => contentOf(file) === content });
  }

  /** Saving a file through a temporary one changes its folder's stamp, but not the listing. */
  addFolder(folder: string, listing: Listing): void {
    function isSame(): boolean {
      const now = new FileTree(folder).list(folder);
      return now.size === listing.size && [...now].every(([name, kind]) => listing.get(name) === kind);
    }
    this.#inputs.set(folder, { stamp: undefined, isSame });
  }

  haveChanged(): boolean {
    for (const [path, input] of this.#inputs) {
      const stamp = stampOf(path);
      if (stamp !== undefined && stamp === input.stamp) continue;
      if (!input.isSame()) return true;
      input.stamp = stamp;
    }
    return false;
  }
}

/** Nothing for a path so fresh that its stamp proves nothing. */
function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return "absent";
    return Date.now() - stats.ctimeMs < CLOCK_TICK_MS ? undefined : `${stats.ctimeMs} ${stats.size} ${stats.ino}`;
  } catch {
    return "unreachable";
  }
}

/** A checksum, since a source file or a packed plugin can be large. Nothing if it is no readable file. */
function contentOf(file: string): number | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ? crc32(readFileSync(file)) : undefined;
  } catch {
    return undefined;
  }
}
