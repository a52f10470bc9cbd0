import { sep } from "node:path";
import { Inputs } from "./inputs.js";
import { childPath, isInside, parentPath } from "./paths.js";
import type { EntryKind, Listing } from "./probes.js";
import { NO_REDIRECTS, RedirectIndex } from "./redirects.js";
import type { Redirects } from "./redirects.js";

const EMPTY: Listing = new Map();

/**
 * The file system as one run sees it. A folder is listed once and answers every later question about its entries,
 * which is faster than a stat each, and exact about upper and lower case on every system.
 */
export class FileTree {
  /** Folders that exist but can't be listed, with the reason. */
  readonly unlistable = new Map<string, string>();
  /** To make the same tree again elsewhere. Every answer of this one has them applied. */
  readonly redirects: Redirects;
  readonly #redirected: RedirectIndex | undefined;
  readonly #listings = new Map<string, Listing>();
  readonly #realFolders = new Map<string, string | undefined>();
  readonly #root: string;

  constructor(root: string, { links, compiled }: Redirects = NO_REDIRECTS) {
    this.redirects = { links, compiled };
    this.#redirected = RedirectIndex.of(this.redirects);
    this.#root = root;
  }

  /** Empty if `folder` isn't one. */
  list(folder: string): Listing {
    let listing = this.#listings.get(folder);
    if (!listing) this.#listings.set(folder, (listing = this.#read(folder)));
    return listing;
  }

  /** Lists a folder that the caller reached without following a link. */
  listReal(folder: string): Listing {
    this.#realFolders.set(folder, folder);
    return this.list(folder);
  }

  /** The folders whose entries any answer so far came from. */
  listedFolders(): string[] {
    return [...this.#listings.keys()];
  }

  /** For a `path` that was made after the folders above it may have been listed. */
  forgetAbove(path: string): void {
    for (let folder = parentPath(path); folder !== undefined; folder = parentPath(folder))
      this.#listings.delete(folder);
  }

  isFile(path: string): boolean {
    return this.#kindOf(path) === "file";
  }

  isFolder(path: string): boolean {
    return this.#kindOf(path) === "folder";
  }

  /** Whether no link leads to `folder`. */
  isReal(folder: string): boolean {
    return this.#follow(folder) === folder;
  }

  /** The path with every link followed; nothing if it leads nowhere. */
  realPath(asked: string): string | undefined {
    const path = this.#redirected?.follow(asked) ?? asked;
    const folder = parentPath(path);
    if (folder === undefined) return path;
    const name = path.slice(path.lastIndexOf(sep) + 1);
    const kind = this.#entry(folder, path);
    if (kind === undefined) return undefined;
    if (kind === "link") return this.#follow(path);
    const realFolder = this.#follow(folder);
    return realFolder === folder ? path : realFolder && childPath(realFolder, name);
  }

  /** The real path of `path` if that is a file. */
  realFile(path: string): string | undefined {
    return this.isFile(path) ? this.realPath(path) : undefined;
  }

  /** The name that the real path `file` had before an image compiled it, by which descriptors and settings know it. */
  sourceOf(file: string): string {
    return this.#redirected?.sourceOf(file) ?? file;
  }

  /** Whether Node finds every path where this tree does. In an image it may not. */
  get isAsOnDisk(): boolean {
    return this.#redirected === undefined;
  }

  /** Whether a link that only this tree knows, and Node doesn't, leads to the real path `path`. */
  hasUnseenLinkTo(path: string): boolean {
    return this.#redirected?.isLinkTarget(path) ?? false;
  }

  /** @deprecated Use `redirects`. */
  get standIns(): { table: Redirects } {
    return { table: this.redirects };
  }

  #follow(path: string): string | undefined {
    if (!this.#realFolders.has(path)) this.#realFolders.set(path, Inputs.probe("realPath", path));
    return this.#realFolders.get(path);
  }

  #kindOf(asked: string): EntryKind | undefined {
    const path = this.#redirected?.follow(asked) ?? asked;
    const folder = parentPath(path);
    if (folder === undefined) return "folder";
    const kind = this.#entry(folder, path);
    return kind === "link" ? Inputs.probe("targetKind", path) : kind;
  }

  #entry(folder: string, path: string): EntryKind | undefined {
    // A folder above the root may be huge, or may be entered but not listed.
    if (folder.length < this.#root.length && isInside(folder, this.#root)) return Inputs.probe("kind", path);
    const kind = this.list(folder).get(path.slice(path.lastIndexOf(sep) + 1));
    return kind ?? (this.unlistable.has(folder) ? Inputs.probe("kind", path) : undefined);
  }

  #read(folder: string): Listing {
    // A failed readdir builds an error with a stack, which is slow; the parent often knows better.
    const siblings = this.#listings.get(parentPath(folder) ?? "");
    if (siblings?.size && !siblings.has(folder.slice(folder.lastIndexOf(sep) + 1))) return EMPTY;
    const listing = Inputs.probe("list", folder);
    if (typeof listing !== "string") return listing;
    this.unlistable.set(folder, listing);
    return EMPTY;
  }
}
