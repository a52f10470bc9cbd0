import { readFileSync, statSync } from "node:fs";
import type { FSWatcher } from "node:fs";
import { basename, dirname } from "node:path";
import { DESCRIPTOR_FILE, isCodeFile, PROJECT_FILE } from "../../core/descriptor/index.js";
import { MortiseError } from "../../core/diagnostics/index.js";
import { isTsconfigName, Project } from "../../project/discovery/index.js";
import { isInside, watchFolder } from "../../project/files/index.js";

/** Long enough for the files of one save, or of a checkout, to arrive together. */
const SETTLE_MS = 100;
const SETTINGS = [DESCRIPTOR_FILE, PROJECT_FILE, "package.json"];

interface Watched {
  readonly root: string;
  /** The file in which the program lists what it has loaded. */
  readonly list: string;
  readonly envFiles: readonly string[];
  /** While it doesn't run, any code may be what it lacked. */
  isRunning(): boolean;
  onChange(file: string): void;
}

/** Tells of changes to what a program is made of. What it writes itself, such as a log or a database, is none. */
export class ProgramChanges {
  readonly #watched: Watched;
  readonly #watchers = new Map<string, { readonly watcher: FSWatcher; readonly inode: number | undefined }>();
  readonly #changed = new Set<string>();
  #moduleFolders = new Set<string>();

  constructor(watched: Watched) {
    this.#watched = watched;
    this.#watchAnew();
  }

  #settle(): void {
    const { list, isRunning, onChange } = this.#watched;
    const loaded = this.#loaded();
    for (const file of loaded) this.#watch(dirname(file));

    const changed = [...this.#changed].filter((path) => path !== list);
    this.#changed.clear();
    const isSetting = (name: string): boolean => SETTINGS.includes(name) || isTsconfigName(name);
    const file = changed.find(
      (path) => loaded.has(path) || isSetting(basename(path)) || (!isRunning() && isCodeFile(path)),
    );

    // Some systems also tell of a folder when only a file in it has changed.
    const folders = changed.filter((path) => this.#watchers.get(path)?.inode !== inodeOfFolder(path));
    if (file === undefined && folders.length === 0) return;
    const module = this.#watchAnew();
    const cause = file ?? module ?? folders.find((folder) => [...loaded].some((path) => isInside(folder, path)));
    if (cause !== undefined) onChange(cause);
  }

  #loaded(): Set<string> {
    const lines = readFileSync(this.#watched.list, "utf8").split("\n").slice(0, -1);
    return new Set([...this.#watched.envFiles, ...lines.map((line) => JSON.parse(line) as string)]);
  }

  /** Watches the project's folders as they are now. Gives the folder of a module that has come or gone. */
  #watchAnew(): string | undefined {
    // A watcher stays with a folder that is moved or deleted. The old ones go last, so that no event falls between.
    const old = [...this.#watchers.values()];
    this.#watchers.clear();
    const project = openAnyway(this.#watched.root);
    const folders = project.folders.map(({ path }) => path);
    for (const folder of [...folders, ...[this.#watched.list, ...this.#loaded()].map(dirname)]) this.#watch(folder);
    for (const { watcher } of old) watcher.close();
    const before = this.#moduleFolders;
    const now = new Set(folders.filter((folder) => project.modules.hasDescriptor(folder)));
    this.#moduleFolders = now;
    return [...before, ...now].find((folder) => before.has(folder) !== now.has(folder));
  }

  #watch(folder: string): void {
    if (this.#watchers.has(folder)) return;
    const watcher = watchFolder(folder, (path) => this.#notice(path));
    if (watcher) this.#watchers.set(folder, { watcher, inode: inodeOfFolder(folder) });
  }

  /** A later event doesn't put the timer off, or a program that keeps writing its log would never be restarted. */
  #notice(path: string): void {
    if (this.#changed.size === 0) setTimeout(() => this.#settle(), SETTLE_MS);
    this.#changed.add(path);
  }
}

/** The program reports a faulty project file. Watching goes on, to see it mended. */
function openAnyway(root: string): Project {
  try {
    return new Project(root);
  } catch (error) {
    if (!(error instanceof MortiseError)) throw error;
    return new Project(root, {});
  }
}

function inodeOfFolder(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isDirectory() ? stats.ino : undefined;
  } catch {
    return undefined;
  }
}
