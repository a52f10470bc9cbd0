import { readSource, unlessFaulty } from "../../project/files/index.js";

/** Time that may be spent on looks that could be left out, before those are rationed. */
const ALLOWANCE_MS = 200;
/** After that, the share of the time that passes. */
const SHARE = 0.02;

/**
 * Decides when to look whether a project has changed. A rule runs synchronously and can't wait for a watcher's events,
 * and a look at every input for each of thousands of files would take longer than the lint.
 */
export class Pacer {
  readonly #seen = new Set<string>();
  #credit = ALLOWANCE_MS;
  #creditedAt = performance.now();

  /** Asked once each time that `file` is linted. Unsaved text comes from an editor, for which it always looks. */
  isStale(file: string, text: string, look: () => boolean): boolean {
    const now = performance.now();
    this.#credit = Math.min(this.#credit + (now - this.#creditedAt) * SHARE, ALLOWANCE_MS);
    this.#creditedAt = now;

    // A run has each file once, so a file that comes again starts another, and may follow an edit.
    const startsRun = this.#seen.has(file);
    if (startsRun) this.#seen.clear();
    this.#seen.add(file);
    if (startsRun || !isSaved(file, text)) return look();
    if (this.#credit <= 0) return false;

    const hasChanged = look();
    this.#credit = Math.max(this.#credit - (performance.now() - now), -ALLOWANCE_MS);
    return hasChanged;
  }
}

function isSaved(file: string, text: string): boolean {
  return unlessFaulty(() => readSource(file)) === text;
}
