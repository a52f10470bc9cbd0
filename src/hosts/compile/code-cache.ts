import { appendFileSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { cacheFolderOf, makeFolder, writeAtomically } from "../../project/files/index.js";

interface Entry {
  readonly key: string;
  readonly value: unknown;
  readonly line: Buffer | string;
}

const NEWLINE = 10;
const CHECKSUM_LENGTH = 8;
/** A log is written anew once it has this many bytes of old entries, beyond as many as it has of current ones. */
const TOLERATED_WASTE = 32 * 1024;

let build: string | undefined;

/**
 * Results for each file, in node_modules/.cache/mortise. One folder's files share a log, which one read brings in.
 * Entries are appended at once, so threads and processes can share it and a killed one loses nothing.
 * An entry that is torn, or from another build of mortise, counts as absent.
 */
export class CodeCache {
  readonly #folder: string;
  readonly #logs = new Map<string, { readonly file: string; readonly entries: Map<string, Entry> }>();
  #isWritable: boolean | undefined;

  constructor(root: string) {
    this.#folder = join(cacheFolderOf(root), "compiled");
  }

  /** A file has one value of each `kind`. `key` must differ whenever the value may. */
  get<T>(file: string, kind: string, key: string): T | undefined {
    const entry = this.#logOf(file).entries.get(`${kind} ${basename(file)}`);
    return entry?.key === `${buildOfMortise()} ${key}` ? (entry.value as T) : undefined;
  }

  set(file: string, kind: string, key: string, value: unknown): void {
    const [slot, wholeKey] = [`${kind} ${basename(file)}`, `${buildOfMortise()} ${key}`];
    const json = JSON.stringify([slot, wholeKey, value]);
    // The line break comes first, to part this entry from a torn one before it.
    const line = `\n${checksumOf(json)}${json}`;
    const log = this.#logOf(file);
    log.entries.set(slot, { key: wholeKey, value, line });
    this.#write(() => appendFileSync(log.file, line));
  }

  remember<T>(file: string, kind: string, key: string, make: () => T): T {
    let value = this.get<T>(file, kind, key);
    if (value === undefined) this.set(file, kind, key, (value = make()));
    return value;
  }

  #logOf(source: string): { readonly file: string; readonly entries: Map<string, Entry> } {
    const folder = dirname(source);
    let log = this.#logs.get(folder);
    if (log) return log;
    const file = join(this.#folder, digest(folder));
    const bytes = readIfThere(file);
    this.#logs.set(folder, (log = { file, entries: entriesIn(bytes) }));

    const lines = Array.from(log.entries.values(), ({ line }) => line as Buffer);
    const current = lines.reduce((sum, { length }) => sum + length, 0);
    if (bytes.length > 2 * current + TOLERATED_WASTE) this.#write(() => writeAtomically(file, Buffer.concat(lines)));
    return log;
  }

  #write(action: () => void): void {
    try {
      if (this.#isWritable === false) return;
      // A project that isn't installed may not ignore node_modules.
      if (!this.#isWritable && makeFolder(this.#folder)) writeAtomically(join(this.#folder, "../.gitignore"), "*\n");
      this.#isWritable = true;
      action();
    } catch {
      // Read-only or full, which only costs time.
      this.#isWritable = false;
    }
  }
}

export function digest(text: string): string {
  return process.getBuiltinModule("node:crypto").hash("sha256", text, "hex").slice(0, 32);
}

/** The entry point names the bundle's other files by hashes of their code, and package.json pins the compiler. */
function buildOfMortise(): string {
  const read = (file: string): string => readFileSync(new URL(file, import.meta.url), "utf8");
  return (build ??= digest(read("./register.js") + read("../package.json")).slice(0, 12));
}

function entriesIn(bytes: Buffer): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (let start = bytes.indexOf(NEWLINE), end; start !== -1; start = end) {
    end = bytes.indexOf(NEWLINE, start + 1);
    const line = bytes.subarray(start, end === -1 ? undefined : end);
    const json = line.subarray(1 + CHECKSUM_LENGTH);
    if (json.length === 0 || line.toString("latin1", 1, 1 + CHECKSUM_LENGTH) !== checksumOf(json)) continue;
    const [slot, key, value] = JSON.parse(json.toString()) as [string, string, unknown];
    if (key.startsWith(buildOfMortise())) entries.set(slot, { key, value, line });
  }
  return entries;
}

function checksumOf(json: string | Buffer): string {
  return process.getBuiltinModule("node:zlib").crc32(json).toString(16).padStart(CHECKSUM_LENGTH, "0");
}

function readIfThere(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch {
    return Buffer.alloc(0);
  }
}
