import { parentPath } from "./paths.js";

/** Paths that a project had and its image lacks, each with the real path that took its place. */
export interface Redirects {
  /** Symbolic links, of files and folders. An image keeps them as data, because not every copy would keep them. */
  readonly links: Readonly<Record<string, string>>;
  /** Source files, with what they were compiled to. */
  readonly compiled: Readonly<Record<string, string>>;
}

export const NO_REDIRECTS: Redirects = { links: {}, compiled: {} };

/** Lets every spelling of an import land in an image where it did in the project. Only the file tree uses it. */
export class RedirectIndex {
  readonly #links: ReadonlyMap<string, string>;
  readonly #linkTargets: ReadonlySet<string>;
  readonly #compiled: ReadonlyMap<string, string>;
  readonly #sources: ReadonlyMap<string, string>;

  private constructor({ links, compiled }: Redirects) {
    this.#links = new Map(Object.entries(links));
    this.#linkTargets = new Set(this.#links.values());
    this.#compiled = new Map(Object.entries(compiled));
    this.#sources = new Map(Array.from(this.#compiled, ([source, output]) => [output, source]));
  }

  /** Nothing if there is nothing to redirect. */
  static of(redirects: Redirects): RedirectIndex | undefined {
    const index = new RedirectIndex(redirects);
    return index.#links.size + index.#compiled.size > 0 ? index : undefined;
  }

  /** Where `path` is now. */
  follow(path: string): string {
    if (this.#links.size > 0) {
      for (let link: string | undefined = path; link !== undefined; link = parentPath(link)) {
        const target = this.#links.get(link);
        if (target !== undefined) return this.follow(target + path.slice(link.length));
      }
    }
    return this.#compiled.get(path) ?? path;
  }

  sourceOf(file: string): string | undefined {
    return this.#sources.get(file);
  }

  isLinkTarget(path: string): boolean {
    return this.#linkTargets.has(path);
  }
}
