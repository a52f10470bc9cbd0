import { Inputs, stampOf } from "../../../project/files/index.js";
import { packScan, unpackScan } from "../sources/packed-scan.js";
import type { PackedScan } from "../sources/packed-scan.js";
import type { Scanner } from "../sources/scan-file.js";
import { CacheFolder } from "./cache-folder.js";

type Entry = readonly [stamp: string, scan: PackedScan];

const FILE = "scans.json";

/**
 * Remembers what each file's text says, and nothing that depends on another file. Resolving and judging happen anew,
 * so no edit elsewhere can make an entry stale.
 */
export class ScanCache {
  #folder: CacheFolder | undefined;
  #earlier: ReadonlyMap<string, Entry>;
  #current = new Map<string, Entry>();
  #grew = false;

  /** Without `root` it lives in memory only. */
  constructor(root?: string) {
    this.#folder = root === undefined ? undefined : new CacheFolder(root);
    this.#earlier = new Map(this.#folder?.read<[string, Entry][]>(FILE));
  }

  get isEmpty(): boolean {
    return this.#earlier.size === 0;
  }

  /** Starts a run. `fresh` serves what the cache can't, with no text that was read before `startedAt`. */
  scanner(fresh: Scanner, startedAt: number): Scanner {
    return (file) => {
      const stamp = stampOf(file, startedAt);
      Inputs.noteFile(file, stamp);
      if (stamp === undefined) return fresh(file);
      const known = this.#earlier.get(file);
      if (known?.[0] === stamp) {
        this.#current.set(file, known);
        return unpackScan(known[1]);
      }
      const scan = fresh(file);
      this.#current.set(file, [stamp, packScan(scan)]);
      this.#grew = true;
      return scan;
    };
  }

  /** Ends a run, dropping the files that it didn't ask for. */
  save(): void {
    const changed = this.#grew || this.#current.size !== this.#earlier.size;
    [this.#earlier, this.#current, this.#grew] = [this.#current, new Map(), false];
    if (changed) this.#folder?.write(FILE, [...this.#earlier]);
    // Only the first run is stored. A watch that wrote at every change would refill a node_modules that is being removed.
    this.#folder = undefined;
  }
}
