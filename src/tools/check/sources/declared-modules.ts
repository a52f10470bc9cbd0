import { namePatterns } from "../../../project/imports/index.js";

/** What `declare module` brings into being, and in which files. */
export class DeclaredModules {
  readonly #namesByFile = new Map<string, readonly string[]>();
  readonly #filesByName = new Map<string, Set<string>>();
  readonly #patternsByFile = new Map<string, (specifier: string) => boolean>();

  /** Replaces what `file` declares. */
  set(file: string, declared: readonly string[]): void {
    for (const name of this.#namesByFile.get(file) ?? []) this.#filesByName.get(name)!.delete(file);
    const names = declared.filter((name) => !name.includes("*"));
    this.#namesByFile.set(file, names);
    for (const name of names) this.#filesByName.set(name, (this.#filesByName.get(name) ?? new Set<string>()).add(file));

    // "*.svg" gives files their types, and doesn't say that any of them is there.
    const patterns = declared.filter((name) => name.indexOf("*") > 0);
    if (patterns.length > 0) this.#patternsByFile.set(file, namePatterns(patterns));
    else this.#patternsByFile.delete(file);
  }

  *filesDeclaring(specifier: string): Generator<string> {
    yield* this.#filesByName.get(specifier) ?? [];
    for (const [file, declares] of this.#patternsByFile) if (declares(specifier)) yield file;
  }
}
