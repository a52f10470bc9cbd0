import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { cacheFolderOf, writeAtomically } from "../../../project/files/index.js";

/** The bundler names this file by a hash of its code and of all that it imports. Node's own builtins differ by release. */
const WRITER = `${basename(import.meta.url)} ${process.version}`;

function headerFor(body: string | Buffer): string {
  return `${WRITER} ${process.getBuiltinModule("node:zlib").crc32(body)}`;
}

/** The files in node_modules/.cache/mortise. None is ever required: one that is damaged or foreign counts as absent. */
export class CacheFolder {
  readonly #folder: string;

  constructor(root: string) {
    this.#folder = cacheFolderOf(root);
  }

  create(): void {
    // A project that isn't installed may not ignore node_modules.
    const file = join(this.#folder, ".gitignore");
    try {
      if (!existsSync(file)) writeAtomically(file, "*\n");
    } catch {
      // Read-only or full, which only costs time.
    }
  }

  read<T>(name: string): T | undefined {
    try {
      const bytes = readFileSync(join(this.#folder, name));
      const cut = bytes.indexOf("\n");
      const body = bytes.subarray(cut + 1);
      return bytes.toString("utf8", 0, cut) === headerFor(body) ? (JSON.parse(body.toString()) as T) : undefined;
    } catch {
      return undefined;
    }
  }

  write(name: string, value: unknown): void {
    const body = JSON.stringify(value);
    try {
      writeAtomically(join(this.#folder, name), `${headerFor(body)}\n${body}`);
      this.create();
    } catch {
      // Read-only or full, which only costs time.
    }
  }
}
