import { foldersUpFrom, parentPath } from "./paths.js";

/** Things that each concern a file or a folder, found by a path in a time that doesn't grow with their number. */
export class PathIndex<T> {
  readonly #things: readonly T[];
  /** Indexes into `#things`. */
  readonly #at = new Map<string, number[]>();
  readonly #answers = new Map<string, readonly T[]>();

  constructor(entries: readonly (readonly [path: string, thing: T])[]) {
    this.#things = entries.map(([, thing]) => thing);
    entries.forEach(([path], index) => this.#at.get(path)?.push(index) ?? this.#at.set(path, [index]));
  }

  /** Those at `file` or at a folder above it, each once and in the order that they were given in. */
  around(file: string): readonly T[] {
    if (this.#at.size === 0) return this.#things;
    return this.#from(this.#at.has(file) ? file : (parentPath(file) ?? file));
  }

  #from(path: string): readonly T[] {
    let answer = this.#answers.get(path);
    if (!answer) {
      const above = this.#at.has(path) ? undefined : parentPath(path);
      this.#answers.set(path, (answer = above === undefined ? this.#gather(path) : this.#from(above)));
    }
    return answer;
  }

  #gather(path: string): T[] {
    const indexes = foldersUpFrom(path).flatMap((each) => this.#at.get(each) ?? []);
    return [...new Set(indexes.sort((a, b) => a - b).map((index) => this.#things[index]!))];
  }
}
