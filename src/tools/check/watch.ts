import type { FSWatcher } from "node:fs";
import { basename } from "node:path";
import { MortiseError } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { Inputs, isInside, parentPath, watchFolder } from "../../project/files/index.js";
import { isScannedFile } from "../../project/scan/index.js";
import { checkProject, reportOf } from "./check-project.js";
import type { CheckReport } from "./check-project.js";
import type { Checker } from "./checker.js";
import type { ScanCache } from "./cache/scan-cache.js";

export interface WatchListener {
  onReport(report: CheckReport): void;
  /** The project can't be checked as it is now. Watching goes on. */
  onFailure(error: MortiseError): void;
}

/** Long enough for the several events of one save to arrive together. */
const SETTLE_MS = 5;

/** Checks now, and again after every change, for as long as the process lives. */
export function watchProject(root: string, cache: ScanCache, listener: WatchListener): void {
  new ProjectWatch(root, cache, listener).update();
}

class ProjectWatch {
  readonly #root: string;
  readonly #cache: ScanCache;
  readonly #listener: WatchListener;
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #changed = new Set<string>();
  #checker: Checker | undefined;
  #inputs = new Inputs();
  #timer: NodeJS.Timeout | undefined;

  constructor(root: string, cache: ScanCache, listener: WatchListener) {
    this.#root = root;
    this.#cache = cache;
    this.#listener = listener;
  }

  update(): void {
    const changed = [...this.#changed];
    this.#changed.clear();
    const effects = changed.map((path) => this.#effectOf(path));
    if (this.#checker && effects.every((effect) => effect === "none")) return;
    try {
      if (!this.#checker || effects.includes("all")) this.#checker = this.#checkAll();
      const checker = this.#checker;
      const edited = effects.includes("all") ? [] : changed.filter((_, index) => effects[index] === "file");
      const report = this.#inputs.record(() => {
        for (const file of edited) checker.recheck(file);
        return reportOf(checker);
      });
      this.#listener.onReport(report);
    } catch (error) {
      if (!(error instanceof MortiseError) || error.code === "usage") throw error;
      this.#listener.onFailure(error);
    }
  }

  /** A file that appears or goes can change where any import lands; an edit to a source file changes only that file. */
  #effectOf(path: string): "none" | "file" | "all" {
    const project = this.#checker?.graph.project;
    if (!project) return "all";
    const before = project.tree.list(parentPath(path)!).get(basename(path));
    const now = Inputs.probe("kind", path);
    if (before === undefined && now === undefined) return "none";
    if (before !== "file" || now !== "file") return "all";
    if (isScannedFile(path)) return "file";
    return this.#inputs.hasRead(path) ? "all" : "none";
  }

  #checkAll(): Checker {
    this.#checker = undefined;
    this.#watch(this.#root);
    // A folder can change between being read and being watched, so a run counts only if it found none unwatched.
    for (;;) {
      this.#inputs = new Inputs();
      const project = this.#inputs.record(() => new Project(this.#root));
      let checker: Checker;
      let grew: boolean;
      try {
        checker = this.#inputs.record(() => checkProject(project, { cache: this.#cache }));
        // This lists folders too, such as those that descriptors name, and they must be watched.
        this.#inputs.record(() => checker.diagnostics());
      } finally {
        grew = this.#watchOnly(project.tree.listedFolders());
      }
      if (!grew) return checker;
    }
  }

  /** Says whether any of `folders` was not watched before. */
  #watchOnly(folders: readonly string[]): boolean {
    const wanted = new Set([this.#root, ...folders]);
    this.#unwatch((folder) => !wanted.has(folder));
    const before = this.#watchers.size;
    for (const folder of wanted) this.#watch(folder);
    return this.#watchers.size > before;
  }

  #watch(folder: string): void {
    if (this.#watchers.has(folder)) return;
    const watcher = watchFolder(folder, (path) => this.#notice(path));
    if (watcher) this.#watchers.set(folder, watcher);
  }

  #unwatch(isDropped: (folder: string) => boolean): void {
    for (const [folder, watcher] of this.#watchers) {
      if (!isDropped(folder)) continue;
      watcher.close();
      this.#watchers.delete(folder);
    }
  }

  #notice(path: string): void {
    if (/[/\\](\.git|node_modules[/\\]\.cache)$/.test(path)) return;
    // A folder that was replaced has left its watchers on the old one.
    if (path !== this.#root && this.#watchers.has(path)) this.#unwatch((folder) => isInside(path, folder));
    this.#changed.add(path);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.update(), SETTLE_MS);
  }
}
