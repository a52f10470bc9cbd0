import { dirname } from "node:path";
import type { ModuleReference, ProjectSettings, ServiceSettings, WrittenPatch } from "../../core/descriptor/index.js";
import { FileTree, treeMatcher, relativePath } from "../files/index.js";
import type { Redirects } from "../files/index.js";
import { declaredDependencies, Manifests } from "./manifests.js";
import type { Manifest } from "./manifests.js";
import { ModuleRegistry } from "./module-registry.js";
import { readProjectFile } from "./project-file.js";
import { findRoot, realFolder } from "./root.js";
import { TestFiles } from "./test-files.js";
import { Tsconfigs } from "./tsconfigs.js";
import { walkFolders } from "./walk.js";
import type { WalkedFolder } from "./walk.js";

export interface ProjectLocation {
  /** The root itself. */
  readonly root?: string;
  /** A file or folder to look for the root from. Default: the current folder. */
  readonly from?: string;
}

/** A root, its settings, and what has been read below it. Nothing is read twice, so a later look needs `reread`. */
export class Project {
  readonly root: string;
  readonly settings: ProjectSettings;
  readonly tree: FileTree;
  readonly manifests: Manifests;
  readonly tsconfigs: Tsconfigs = new Tsconfigs(this);
  readonly modules: ModuleRegistry = new ModuleRegistry(this);

  #folders: readonly WalkedFolder[] | undefined;
  #packages: ReadonlyMap<unknown, Manifest> | undefined;
  #dependencies: ReadonlySet<string> | undefined;
  #ignored: ((path: string) => boolean) | undefined;
  #testFiles: TestFiles | undefined;

  /** `root` is a real path. Without `settings`, they come from the project file. */
  constructor(root: string, settings?: ProjectSettings, redirects?: Redirects) {
    this.root = root;
    this.tree = new FileTree(root, redirects);
    this.manifests = new Manifests(this.tree);
    this.settings = settings ?? readProjectFile(this.tree, root);
  }

  /** Throws `usage` if the root is no folder, and `invalid-project` if the project file is invalid. */
  static open({ root, from }: ProjectLocation = {}): Project {
    return new Project(realFolder(root ?? findRoot(from === undefined ? process.cwd() : nearestFolder(from))));
  }

  /** The same project and settings, with nothing remembered of the files. */
  reread(): Project {
    return new Project(this.root, this.settings, this.tree.redirects);
  }

  /** A path as users are shown it: from the root, with "/". */
  label(path: string): string {
    return relativePath(this.root, path) || ".";
  }

  get folders(): readonly WalkedFolder[] {
    return (this.#folders ??= walkFolders(this, this.root));
  }

  /** The project's own package of that name, whether or not it is linked into node_modules. */
  packageNamed(name: string): Manifest | undefined {
    this.#packages ??= new Map(
      this.folders
        .flatMap(({ path }) => this.manifests.in(path) ?? [])
        // The shallowest wins: deep namesakes are mostly fixtures.
        .sort((a, b) => b.folder.length - a.folder.length)
        .map((manifest) => [manifest.fields.name, manifest]),
    );
    return this.#packages.get(name);
  }

  /** Whether any package.json of the project has that name, or depends on it. */
  knowsPackage(name: string): boolean {
    this.#dependencies ??= new Set(
      this.folders.flatMap(({ path }) => declaredDependencies(this.manifests.in(path), "all")),
    );
    return this.#dependencies.has(name) || this.packageNamed(name) !== undefined;
  }

  ignores(path: string): boolean {
    if (!this.settings.ignore) return false;
    this.#ignored ??= treeMatcher(this.settings.ignore);
    return this.#ignored(this.label(path));
  }

  isTestFile({ root }: Pick<ModuleReference, "root">, file: string): boolean {
    return (this.#testFiles ??= new TestFiles(this.tree, this.settings.tests)).has(root, file);
  }

  patchOf(module: string): WrittenPatch | undefined {
    return ownEntry(this.settings.patch, module);
  }

  choicesFor(service: string): ServiceSettings | undefined {
    return ownEntry(this.settings.services, service);
  }
}

function ownEntry<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

function nearestFolder(path: string): string {
  try {
    return realFolder(path);
  } catch (error) {
    if (dirname(path) === path) throw error;
    return nearestFolder(dirname(path));
  }
}
