import type { Compiled } from "../../../hosts/compile/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { foldersUpFrom } from "../../../project/files/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import type { PackageGraph } from "./package-graph.js";

/** A folder that goes into the image as one thing: a module or a plain package. */
export interface Part {
  /** Its real path. */
  readonly root: string;
  readonly name: string;
  readonly version: string | undefined;
  /** Absent for a plain package. */
  readonly reference: ModuleReference | undefined;
  readonly reason: string;
  /** It is given a place in the image's node_modules. The others stay where they are in the project. */
  readonly isInstalled: boolean;
  /** The program opens it, and a user may replace it in the image. */
  readonly isOpened: boolean;
}

/** What goes into an image, by the paths that it has in the project. */
export class Contents {
  readonly parts = new Map<string, Part>();
  /** The files that are copied as they are, with where to read each: elsewhere, if it is a link. */
  readonly copies = new Map<string, string>();
  readonly compiled = new Map<string, Compiled>();
  /** The real paths of the code, compiled or not, whose imports mortise will resolve. */
  readonly code = new Set<string>();
  /** Symbolic links that an import may pass through, with their real targets. */
  readonly links = new Map<string, string>();
  readonly pluginFolders: ReadonlySet<string>;
  /** The real folders of plugins that are links, with the links, whose places they take. */
  readonly linkedPlugins: ReadonlyMap<string, string>;
  readonly packages: PackageGraph;

  constructor(packages: PackageGraph, pluginFolders: ReadonlySet<string>, linkedPlugins: ReadonlyMap<string, string>) {
    this.pluginFolders = pluginFolders;
    this.linkedPlugins = linkedPlugins;
    this.packages = packages;
  }

  has(file: string): boolean {
    return this.copies.has(file) || this.compiled.has(file);
  }

  /** The deepest part that `path` lies in. */
  partOf(path: string): Part | undefined {
    const root = foldersUpFrom(path).find((folder) => this.parts.has(folder));
    return root === undefined ? undefined : this.parts.get(root);
  }
}

/** The patch of a module that stays behind stays too. One for a module that the project lacks may be for a plugin. */
export function isPatchWanted(name: string, graph: ProjectGraph, { parts }: Contents): boolean {
  const patched = graph.referenceNamed(name);
  return !patched || graph.moduleAt(patched) !== undefined || [...parts.values()].some((part) => part.name === name);
}

/** Whether a package manager has put it there. */
export function isPublished(path: string): boolean {
  return /[/\\]node_modules[/\\]/.test(path);
}
