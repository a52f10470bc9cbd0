import { existsSync } from "node:fs";
import { join } from "node:path";
import { cacheFolderOf, writeAtomically } from "../../../project/files/index.js";
import { hashOf } from "./application.js";

/** Generated files on disk, for tools that load nothing else. A file is named by its text, so none ever changes. */
export class GeneratedFolder {
  readonly #path: string;

  constructor(root: string) {
    this.#path = join(cacheFolderOf(root), "generated");
  }

  /** Gives the file's path. */
  write(name: string, source: string): string {
    const file = join(this.#path, `${hashOf(source)}-${name}`);
    if (!existsSync(file)) writeAtomically(file, source);
    return file;
  }
}
