import { sep } from "node:path";
import { Inputs } from "./inputs.js";
import { childPath, isInside, parentPath, relativePath } from "./paths.js";
import { withoutVirtualPart } from "./plug-n-play.js";
import type { EntryKind, Listing } from "./probes.js";
import { NO_REDIRECTS, RedirectIndex } from "./redirects.js";
import type { Redirects } from "./redirects.js";

const EMPTY: Listing = new Map();

const folded = (name: string): string => name.normalize().toLowerCase();
const foldedNames = new WeakMap<Listing, ReadonlyMap<string, string>>();

function spellingIn(listing: Listing, name: string): string {
  if (listing.has(name)) return name;
  let names = foldedNames.get(listing);
  if (!names) foldedNames.set(listing, (names = new Map(Array.from(listing.keys(), (it) => [folded(it), it]))));
  return names.get(folded(name)) ?? name;
}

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
  /** The entries of folders that are not listed. */
  readonly #probed = new Map<string, EntryKind | undefined>();
  readonly #targets = new Map<string, EntryKind | undefined>();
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
    this.#probed.clear();
    this.#targets.clear();
    for (const [known, real] of this.#realFolders) if (real === undefined) this.#realFolders.delete(known);
  }

  /** Looks at `folder` again. Gives whether it has changed, and then forgets what it knew. */
  refresh(folder: string): boolean {
    const [before, now] = [this.list(folder), Inputs.probe("list", folder)];
    if (typeof now === "string" || (now.size === before.size && [...now.keys()].every((it) => before.has(it))))
      return false;
    this.forgetAbove(childPath(folder, "*"));
    return true;
  }

  /** Whether `folder` has an entry of that name, of any kind. */
  has(folder: string, name: string): boolean {
    if (this.#redirected) return this.#kindOf(childPath(folder, name)) !== undefined;
    return this.#entry(folder, name) !== undefined;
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
    const kind = this.#entry(folder, name);
    if (kind === undefined) return undefined;
    if (kind === "link") return this.#follow(path);
    const realFolder = this.#follow(folder);
    return realFolder === folder ? path : realFolder && childPath(realFolder, name);
  }

  /** The real path of `path` if that is a file. */
  realFile(path: string): string | undefined {
    return this.isFile(path) ? this.realPath(path) : undefined;
  }

  /**
   * `path` with each name in the upper and lower case that it has on disk, as far as it exists. Windows and macOS open a
   * file under any case, and macOS under any composition of its accents. Links are not followed.
   */
  nearestSpelling(path: string): string {
    const folder = parentPath(path);
    // The letter of a drive has two cases as well.
    if (folder === undefined)
      return folded(this.#root).startsWith(folded(path)) ? this.#root.slice(0, path.length) : path;
    if (this.#realFolders.get(path) === path) return path;
    const spelled = this.nearestSpelling(folder);
    const name = path.slice(path.lastIndexOf(sep) + 1);
    if (!this.#isAboveRoot(spelled)) return childPath(spelled, spellingIn(this.list(spelled), name));
    const [towardsRoot = ""] = relativePath(spelled, this.#root).split("/", 1);
    return childPath(spelled, folded(towardsRoot) === folded(name) ? towardsRoot : name);
  }

  /** The one path of a file that another tool has opened. It may be newer than this tree's look at its folder. */
  canonical(opened: string): string {
    const path = withoutVirtualPart(opened);
    const folder = parentPath(path) ?? path;
    const isListed =
      this.#realFolders.get(folder) === folder &&
      this.#listings.get(folder)?.get(path.slice(folder.length + 1)) === "file";
    if (isListed && !this.#redirected) return path;
    const known = this.realPath(path);
    if (known !== undefined && this.nearestSpelling(known) === known) return known;
    const real = Inputs.probe("realPath", path);
    if (real === undefined) return known ?? path;
    // Where case counts, a file that differs from a listed one only by case is another file.
    if (known === undefined) this.refresh(parentPath(real) ?? real);
    const spelled = this.nearestSpelling(real);
    return this.realPath(spelled) ?? spelled;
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

  #follow(path: string): string | undefined {
    let real = this.#realFolders.get(path);
    if (real === undefined && !this.#realFolders.has(path))
      this.#realFolders.set(path, (real = Inputs.probe("realPath", path)));
    return real;
  }

  #kindOf(asked: string): EntryKind | undefined {
    const path = this.#redirected?.follow(asked) ?? asked;
    const folder = parentPath(path);
    if (folder === undefined) return "folder";
    const kind = this.#entry(folder, path.slice(path.lastIndexOf(sep) + 1));
    if (kind !== "link") return kind;
    if (!this.#targets.has(path)) this.#targets.set(path, Inputs.probe("targetKind", path));
    return this.#targets.get(path);
  }

  #entry(folder: string, name: string): EntryKind | undefined {
    if (!this.#isAboveRoot(folder)) {
      const listing = this.list(folder);
      if (listing !== EMPTY || !this.unlistable.has(folder)) return listing.get(name);
    }
    const path = childPath(folder, name);
    if (!this.#probed.has(path)) this.#probed.set(path, Inputs.probe("kind", path));
    return this.#probed.get(path);
  }

  /** Such a folder may be huge, or may be entered but not listed. */
  #isAboveRoot(folder: string): boolean {
    return folder.length < this.#root.length && isInside(folder, this.#root);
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
