import { readFileSync, watch } from "node:fs";
import type { FSWatcher } from "node:fs";
import { basename, dirname, join } from "node:path";
import { DESCRIPTOR_FILE, isCodeFile, PROJECT_FILE } from "../../core/descriptor/index.js";
import { MortiseError } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { isInside, reasonOf } from "../../project/files/index.js";

/** Long enough for the files of one save, or of a checkout, to arrive together. */
const SETTLE_MS = 100;
const SETTINGS = [DESCRIPTOR_FILE, PROJECT_FILE, "package.json"];
const TSCONFIG = /^[jt]sconfig(\..+)?\.json$/;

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
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #changed = new Set<string>();
  #moduleFolders = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(watched: Watched) {
    this.#watched = watched;
    this.#watch(dirname(watched.list));
    for (const file of watched.envFiles) this.#watch(dirname(file));
    this.#walk();
  }

  #settle(): void {
    const { list, envFiles, root, isRunning, onChange } = this.#watched;
    const lines = readFileSync(list, "utf8").split("\n").slice(0, -1);
    const loaded = new Set([...envFiles, ...lines.map((line) => JSON.parse(line) as string)]);
    for (const file of loaded) this.#watch(dirname(file));

    const changed = [...this.#changed].filter((path) => path !== list);
    this.#changed.clear();
    const isSetting = (name: string): boolean => SETTINGS.includes(name) || TSCONFIG.test(name);
    const file = changed.find(
      (path) => loaded.has(path) || isSetting(basename(path)) || (!isRunning() && isCodeFile(path)),
    );

    const { tree } = new Project(root, {});
    const folders = changed.filter((path) => this.#watchers.has(path) || tree.isFolder(path));
    // A folder that was replaced has left its watcher on the old one.
    for (const [path, watcher] of this.#watchers) {
      if (!folders.some((folder) => folder !== root && isInside(folder, path))) continue;
      watcher.close();
      this.#watchers.delete(path);
    }
    const module = file !== undefined || folders.length > 0 ? this.#walk() : undefined;
    const holder = folders.find((folder) => [...loaded].some((path) => isInside(folder, path)) && folder !== root);
    const cause = file ?? module ?? holder;
    if (cause !== undefined) onChange(cause);
  }

  /** Watches the project's folders as they are now. Gives the folder of a module that has come or gone. */
  #walk(): string | undefined {
    const project = openAnyway(this.#watched.root);
    const folders = project.folders.map(({ path }) => path);
    for (const folder of folders) this.#watch(folder);
    const before = this.#moduleFolders;
    const now = new Set(folders.filter((folder) => project.modules.hasDescriptor(folder)));
    this.#moduleFolders = now;
    return [...before, ...now].find((folder) => before.has(folder) !== now.has(folder));
  }

  #watch(folder: string): void {
    if (this.#watchers.has(folder)) return;
    try {
      const watcher = watch(folder, (_event, name) => this.#notice(name ? join(folder, name) : folder));
      this.#watchers.set(
        folder,
        watcher.on("error", () => this.#notice(folder)),
      );
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "ENOSPC" && code !== "EMFILE") return;
      const reason = code === "ENOSPC" ? "the system's limit on watches is reached" : reasonOf(error);
      const hint = 'raise the limit, or add large folders to "ignore" in mortise.config.json';
      throw new MortiseError("usage", `${folder} can't be watched: ${reason}`, { hint });
    }
  }

  /** A later event doesn't put the timer off, or a program that keeps writing its log would never be restarted. */
  #notice(path: string): void {
    this.#changed.add(path);
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#settle();
    }, SETTLE_MS);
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
