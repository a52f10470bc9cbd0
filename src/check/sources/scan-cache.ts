import { readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { readSource, writeAtomically } from "../../files/index.js";
import { scanSource } from "../../scan/index.js";
import type { ImportForm, SourceScan } from "../../scan/index.js";

/** Five values an import: as objects they would take twice as long to load. */
type PackedImports = (string | number)[];
type Entry = readonly [stamp: string, imports: PackedImports, rest?: Omit<SourceScan, "imports">];

/** The bundler names this file by a hash of its code, so another version of the scanner has another cache. */
const SCANNER = basename(import.meta.url);

/** A file may change again within one tick of the file system's clock, which is as coarse as two seconds. */
const CLOCK_TICK_MS = 2_000;

/**
 * Remembers what each file's text says, and nothing that depends on another file. Resolving and judging happen anew in
 * every run, so no edit elsewhere can make an entry stale.
 */
export class ScanCache {
  readonly #folder: string | undefined;
  #earlier: ReadonlyMap<string, Entry>;
  #current = new Map<string, Entry>();
  #grew = false;

  /** Without `root` it lives in memory only. */
  constructor(root?: string) {
    this.#folder = root && join(root, "node_modules", ".cache", "mortise");
    this.#earlier = this.#load();
  }

  /** Throws a `FileFault`. */
  scan(file: string): SourceScan {
    const stamp = stampOf(file);
    const known = this.#current.get(file) ?? this.#earlier.get(file);
    if (stamp !== undefined && known?.[0] === stamp) {
      this.#current.set(file, known);
      return unpack(known);
    }
    const scan = scanSource(file, readSource(file));
    if (stamp !== undefined) {
      this.#current.set(file, pack(stamp, scan));
      this.#grew = true;
    }
    return scan;
  }

  /** Ends a run, dropping the files that it didn't ask for. A cache that can't be written only costs time. */
  save(): void {
    const changed = this.#grew || this.#current.size !== this.#earlier.size;
    [this.#earlier, this.#current, this.#grew] = [this.#current, new Map(), false];
    if (!changed || this.#folder === undefined) return;
    const body = JSON.stringify([...this.#earlier]);
    try {
      writeAtomically(join(this.#folder, "scans.json"), `${headerFor(body)}\n${body}`);
      writeAtomically(join(this.#folder, ".gitignore"), "*\n");
    } catch {
      // Read-only or full.
    }
  }

  #load(): Map<string, Entry> {
    if (this.#folder === undefined) return new Map();
    try {
      const bytes = readFileSync(join(this.#folder, "scans.json"));
      const cut = bytes.indexOf("\n");
      const body = bytes.subarray(cut + 1);
      return new Map(bytes.toString("utf8", 0, cut) === headerFor(body) ? JSON.parse(body.toString()) : []);
    } catch {
      return new Map();
    }
  }
}

function headerFor(body: string | Buffer): string {
  return `${SCANNER} ${process.getBuiltinModule("node:zlib").crc32(body)}`;
}

/** Nothing for a file so fresh that a further edit could leave the same stamp. No tool can set the change time back. */
function stampOf(file: string): string | undefined {
  try {
    const { size, mtimeMs, ctimeMs, ino } = statSync(file);
    if (Date.now() - ctimeMs < CLOCK_TICK_MS) return undefined;
    return `${size} ${Math.floor(mtimeMs)} ${Math.floor(ctimeMs)} ${ino}`;
  } catch {
    return undefined;
  }
}

function pack(stamp: string, { imports, ...rest }: SourceScan): Entry {
  const packed: PackedImports = [];
  for (const { specifier, form, start, end, statement } of imports) packed.push(specifier, form, start, end, statement);
  return Object.keys(rest).length > 0 ? [stamp, packed, rest] : [stamp, packed];
}

function unpack([, packed, rest]: Entry): SourceScan {
  const imports = [];
  for (let at = 0; at < packed.length; at += 5) {
    imports.push({
      specifier: packed[at] as string,
      form: packed[at + 1] as ImportForm,
      start: packed[at + 2] as number,
      end: packed[at + 3] as number,
      statement: packed[at + 4] as number,
    });
  }
  return rest ? { imports, ...rest } : { imports };
}
