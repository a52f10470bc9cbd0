import { dirname, join, posix } from "node:path";
import { IMAGE_FILE } from "../../../core/descriptor/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { foldersUpFrom, isInside, relativePath } from "../../../project/files/index.js";
import type { Contents, Part } from "../contents/contents.js";
import { ENTRY_FILE } from "./image.js";
import { PackageLayout } from "./package-layout.js";

/** Where the project goes if one of its own files has the name of one of the image's. */
const SUBFOLDER = "app";

/**
 * Where each path of the project lies in the image. The project's own files keep their places, so that every relative
 * path between them holds. Installed packages are laid out anew.
 */
export class ImagePaths {
  /** The folder that holds all of the project's own files. It is the root, unless some lie outside of that. */
  readonly base: string;
  readonly layout: PackageLayout;
  readonly #contents: Contents;
  readonly #prefix: string;

  constructor(project: Project, contents: Contents) {
    this.#contents = contents;
    const own = [...contents.copies.keys(), ...contents.compiled.keys(), ...contents.pluginFolders].filter(
      (path) => !this.installedPartOf(path),
    );
    this.base = foldersUpFrom(project.root).find((folder) => own.every((path) => isInside(folder, path)))!;
    this.#prefix = [ENTRY_FILE, IMAGE_FILE].some((name) => contents.has(join(this.base, name))) ? SUBFOLDER : ".";

    this.layout = new PackageLayout(contents.packages, {
      top: ".",
      isCopied: (root) => contents.parts.get(root)!.isInstalled,
      holderOf: (root, layout) => this.#holderOf(root, layout),
    });
    const requirers = contents.packages.requirers.filter((root) => !this.installedPartOf(root));
    this.layout.serve(requirers.map((root) => ({ root, path: this.of(root) })));
    for (const { root, name, isInstalled } of contents.parts.values()) {
      if (isInstalled) this.layout.accommodate(root, name);
    }
  }

  /** The place from which `path` runs. */
  of(path: string): string {
    return this.allOf(path)[0]!;
  }

  /** Every place that has a copy of `path`. */
  allOf(path: string): string[] {
    const part = this.installedPartOf(path);
    if (!part) return [this.#mirrored(path)];
    return this.layout.places.get(part.root)!.map((place) => posix.join(place, relativePath(part.root, path)));
  }

  /** Whether `path` has a place in the image, be it used or not. */
  has(path: string): boolean {
    return isInside(this.base, path) || this.installedPartOf(path) !== undefined;
  }

  installedPartOf(path: string): Part | undefined {
    const part = this.#contents.partOf(path);
    return part?.isInstalled ? part : undefined;
  }

  #mirrored(path: string): string {
    const [root, link] = [...this.#contents.linkedPlugins].find(([folder]) => isInside(folder, path)) ?? [path, path];
    return posix.join(this.#prefix, relativePath(this.base, link + path.slice(root.length)));
  }

  #holderOf(root: string, { places }: PackageLayout): string | undefined {
    const store = foldersUpFrom(root).find((folder) => /[/\\]node_modules$/.test(folder));
    if (store === undefined) return undefined;
    const holder = dirname(store);
    return places.get(holder)?.[0] ?? (isInside(this.base, holder) ? this.#mirrored(holder) : undefined);
  }
}
