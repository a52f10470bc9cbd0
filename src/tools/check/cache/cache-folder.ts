import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cacheFolderOf, writeAtomically } from "../../../project/files/index.js";

/** The command's file names the rest of the build by a hash of all its code. Node's own builtins differ by release. */
function headerFor(body: Buffer): string {
  const { crc32 } = process.getBuiltinModule("node:zlib");
  return `${crc32(readFileSync(new URL("cli.js", import.meta.url)))} ${process.version} ${crc32(body)}`;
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

  remove(name: string): void {
    try {
      rmSync(join(this.#folder, name));
    } catch {
      // It is looked at once more.
    }
  }

  write(name: string, value: unknown): void {
    const body = Buffer.from(JSON.stringify(value));
    try {
      writeAtomically(join(this.#folder, name), Buffer.concat([Buffer.from(`${headerFor(body)}\n`), body]));
      this.create();
    } catch {
      // Read-only or full, which only costs time.
    }
  }
}
