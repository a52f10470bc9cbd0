import { MortiseError } from "../../../core/diagnostics/index.js";
import { describeThrown, warnOf } from "../failures.js";
import { within } from "./deadline.js";

export interface Cleanup {
  /** As in "<what> failed". */
  readonly what: string;
  readonly action: () => unknown;
}

/** All that has to be undone when one module stops. */
export class Scope {
  readonly #owner: string;
  readonly #timeout: number;
  /** Undone from the end. */
  readonly #cleanups = new Set<Cleanup>();
  #stop: Cleanup | undefined;
  #controller: AbortController | undefined;
  #state: "open" | "closing" | "closed" = "open";

  constructor(owner: string, timeout: number) {
    this.#owner = owner;
    this.#timeout = timeout;
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#state !== "open") this.#abort();
    return this.#controller.signal;
  }

  get isClosed(): boolean {
    return this.#state === "closed";
  }

  get hasWork(): boolean {
    return !this.isClosed && (this.#cleanups.size > 0 || !!this.#stop || !!this.#controller);
  }

  /** What comes too late is undone at once. */
  defer(cleanup: Cleanup): void {
    if (this.isClosed) void this.#run(cleanup).then((failures) => warnOf(...failures));
    else this.#cleanups.add(cleanup);
  }

  /** An activator's `stop` goes before the rest, because it may still need the module's instances. */
  deferFirst(cleanup: Cleanup): void {
    if (this.isClosed) this.defer(cleanup);
    else this.#stop = cleanup;
  }

  /** Whether it was still to be done. */
  cancel(cleanup: Cleanup): boolean {
    return this.#cleanups.delete(cleanup);
  }

  /** Undoes some things ahead of the rest, last first. */
  async undo(cleanups: readonly Cleanup[]): Promise<Error[]> {
    const failures: Error[] = [];
    for (const cleanup of cleanups.toReversed()) if (this.cancel(cleanup)) failures.push(...(await this.#run(cleanup)));
    return failures;
  }

  /** Never rejects: one failure must not skip what follows it. */
  async close(): Promise<Error[]> {
    const failures: Error[] = [];
    for (const cleanup of this.#drain()) failures.push(...(await this.#run(cleanup)));
    return failures;
  }

  /** For a process that is exiting: each step gets as far as its first `await`. */
  closeAtOnce(): void {
    for (const { what, action } of this.#drain()) {
      try {
        action();
      } catch (cause) {
        warnOf(this.#failure(what, cause));
      }
    }
  }

  *#drain(): Generator<Cleanup> {
    if (this.isClosed) return;
    this.#state = "closing";
    this.#abort();
    // A step may add others, as by getting an instance.
    while (this.#stop || this.#cleanups.size > 0) {
      const stop = this.#stop;
      this.#stop = undefined;
      if (stop) yield stop;
      for (const cleanup of [...this.#cleanups].reverse()) if (this.cancel(cleanup)) yield cleanup;
    }
    this.#state = "closed";
  }

  #abort(): void {
    this.#controller?.abort(new DOMException(`${this.#owner} is stopping`, "AbortError"));
  }

  async #run({ what, action }: Cleanup): Promise<Error[]> {
    try {
      await within(this.#timeout, action());
      return [];
    } catch (cause) {
      return [this.#failure(what, cause)];
    }
  }

  #failure(what: string, cause: unknown): MortiseError {
    return new MortiseError("stop-failed", `${what} of ${this.#owner} failed: ${describeThrown(cause)}`, { cause });
  }
}
