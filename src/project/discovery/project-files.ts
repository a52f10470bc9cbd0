import { basename } from "node:path";
import type { ModuleReference, ProjectSettings, ServiceSettings, WrittenPatch } from "../../core/descriptor/index.js";
import { FileTree, isInside, parentPath, relativePath, treeMatcher } from "../files/index.js";
import type { Redirects } from "../files/index.js";
import { GitIgnores } from "./git-ignores.js";
import { declaredDependencies, Manifests } from "./manifests.js";
import type { Manifest } from "./manifests.js";
import { PackageManager } from "./package-manager.js";
import { readProjectFile } from "./project-file.js";
import { SettingsFolders } from "./settings-folders.js";
import { TestFiles } from "./test-files.js";
import { Tsconfigs } from "./tsconfigs.js";
import { walkFolders } from "./walk.js";
import type { WalkedFolder } from "./walk.js";

/** A project before any module is read: its root, its settings, and the files of other tools below it. */
export class ProjectFiles {
  readonly root: string;
  readonly settings: ProjectSettings;
  readonly tree: FileTree;
  readonly manifests: Manifests;
  readonly settingsFolders: SettingsFolders;
  readonly tsconfigs: Tsconfigs = new Tsconfigs(this);

  readonly #gitIgnores = new Map<string, GitIgnores>();
  #foldersWithSettings: readonly string[] | undefined;
  #folders: readonly WalkedFolder[] | undefined;
  #packages: ReadonlyMap<unknown, Manifest> | undefined;
  #dependencies: ReadonlySet<string> | undefined;
  #ignored: ((path: string) => boolean) | undefined;
  #testFiles: TestFiles | undefined;
  #packageManager: PackageManager | undefined;

  /** `root` is a real path. Without `settings`, they come from the project file. */
  constructor(root: string, settings?: ProjectSettings, redirects?: Redirects) {
    this.root = root;
    this.tree = new FileTree(root, redirects);
    this.manifests = new Manifests(this.tree);
    this.settingsFolders = new SettingsFolders(this.tree, root);
    this.settings = settings ?? readProjectFile(this.tree, root);
  }

  /** A path as users are shown it: from the root, with "/". */
  label(path: string): string {
    return relativePath(this.root, path) || ".";
  }

  get folders(): readonly WalkedFolder[] {
    return (this.#folders ??= walkFolders(this, this.root));
  }

  /** Calls `visit` with each of the `folders`, as soon as it is found. */
  walk(visit: (folder: WalkedFolder) => void): void {
    if (this.#folders) this.#folders.forEach((folder) => visit(folder));
    else this.#folders = walkFolders(this, this.root, visit);
  }

  get packageManager(): PackageManager {
    return (this.#packageManager ??= new PackageManager(this.tree, this.root, this.manifests.in(this.root)?.fields));
  }

  /** Those of the `folders` that are among the `settingsFolders`. */
  get foldersWithSettings(): readonly string[] {
    return (this.#foldersWithSettings ??= this.folders
      .map(({ path }) => path)
      .filter((path) => this.settingsFolders.nearest(path) === path));
  }

  /** The project's own package of that name, whether or not it is linked into node_modules. */
  packageNamed(name: string): Manifest | undefined {
    this.#packages ??= new Map(
      this.foldersWithSettings
        .flatMap((path) => this.manifests.in(path) ?? [])
        // The shallowest wins: deep namesakes are mostly fixtures.
        .sort((a, b) => b.folder.length - a.folder.length)
        .map((manifest) => [manifest.fields.name, manifest]),
    );
    return this.#packages.get(name);
  }

  /** Whether any package.json of the project has that name, or depends on it. */
  knowsPackage(name: string): boolean {
    this.#dependencies ??= new Set(
      this.foldersWithSettings.flatMap((path) => declaredDependencies(this.manifests.in(path), "all")),
    );
    return this.#dependencies.has(name) || this.packageNamed(name) !== undefined;
  }

  ignores(path: string): boolean {
    if (!this.settings.ignore) return false;
    this.#ignored ??= treeMatcher(this.settings.ignore);
    return this.#ignored(this.label(path));
  }

  /** Whether git would ignore a file at `path`, which need not exist. Nothing outside of the root is ignored. */
  isGitIgnored(path: string): boolean {
    const folder = parentPath(path);
    return (
      folder !== undefined && isInside(this.root, folder) && this.#gitIgnoresIn(folder).has(basename(path), "file")
    );
  }

  #gitIgnoresIn(folder: string): GitIgnores {
    let ignores = this.#gitIgnores.get(folder);
    if (!ignores) {
      const listing = this.tree.list(folder);
      const outer = folder === this.root || listing.has(".git") ? undefined : this.#gitIgnoresIn(parentPath(folder)!);
      this.#gitIgnores.set(folder, (ignores = outer?.enter(basename(folder), listing) ?? GitIgnores.in(folder)));
    }
    return ignores;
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
