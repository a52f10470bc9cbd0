import { parentPath } from "./paths.js";

/** Paths that a project had and its image lacks, with the real paths that stand in for them. */
export interface StandInTable {
  /** Symbolic links, of files and folders. An image keeps them as data, because not every copy would keep them. */
  readonly links: Readonly<Record<string, string>>;
  /** Source files, with what they were compiled to. */
  readonly compiled: Readonly<Record<string, string>>;
}

/** Lets every spelling of an import land in an image where it did in the project. Empty outside of an image. */
export class StandIns {
  readonly table: StandInTable;
  readonly hasLinks: boolean;
  readonly isEmpty: boolean;
  readonly #links: ReadonlyMap<string, string>;
  readonly #linkTargets: ReadonlySet<string>;
  readonly #compiled: ReadonlyMap<string, string>;
  readonly #sources: ReadonlyMap<string, string>;

  constructor(table: StandInTable = { links: {}, compiled: {} }) {
    this.table = table;
    this.#links = new Map(Object.entries(table.links));
    this.#linkTargets = new Set(this.#links.values());
    this.#compiled = new Map(Object.entries(table.compiled));
    this.#sources = new Map(Array.from(this.#compiled, ([source, output]) => [output, source]));
    this.hasLinks = this.#links.size > 0;
    this.isEmpty = !this.hasLinks && this.#compiled.size === 0;
  }

  /** Where `path` is now. */
  follow(path: string): string {
    if (this.hasLinks) {
      for (let link: string | undefined = path; link !== undefined; link = parentPath(link)) {
        const target = this.#links.get(link);
        if (target !== undefined) return this.follow(target + path.slice(link.length));
      }
    }
    return this.#compiled.size > 0 ? (this.#compiled.get(path) ?? path) : path;
  }

  /** The name that the real path `file` had before it was compiled, by which descriptors and settings know it. */
  sourceOf(file: string): string {
    return this.#sources.size > 0 ? (this.#sources.get(file) ?? file) : file;
  }

  isLinkTarget(path: string): boolean {
    return this.#linkTargets.has(path);
  }
}
