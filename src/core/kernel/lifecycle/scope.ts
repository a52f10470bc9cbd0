import { MortiseError } from "../../diagnostics/index.js";
import { describeThrown, warnOf } from "../failures.js";
import type { Host } from "../host.js";
import { within } from "./deadline.js";

export interface Cleanup {
  /** As in "<what> failed". */
  readonly what: string;
  readonly action: () => unknown;
  /** The instance that it closes, if it closes one. */
  readonly lifetime?: Lifetime;
}

/** What the scopes need to know of their module. */
interface Owner {
  readonly name: string;
  readonly host: Host;
  readonly timeout: number;
  readonly home: { readonly isOpen: boolean };
}

type Step = readonly [Owner, Cleanup];

/** All that has to be undone when one module stops. */
export class Scope {
  readonly #owner: Owner;
  /** Undone from the end. */
  readonly #cleanups = new Set<Cleanup>();
  #stop: Cleanup | undefined;
  #controller: AbortController | undefined;
  #state: "open" | "closing" | "closed" = "open";

  constructor(owner: Owner) {
    this.#owner = owner;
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
    if (this.isClosed) void runAll([[this.#owner, cleanup]]).then((failures) => warnOf(this.#owner.host, failures));
    else {
      this.#cleanups.add(cleanup);
      cleanup.lifetime?.add(cleanup);
    }
  }

  /** An activator's `stop` goes before the rest, because it may still need the module's instances. */
  deferFirst(cleanup: Cleanup): void {
    if (this.isClosed) this.defer(cleanup);
    else this.#stop = cleanup;
  }

  /** Whether it was still to be done. */
  cancel(cleanup: Cleanup): boolean {
    cleanup.lifetime?.delete(cleanup);
    return this.#cleanups.delete(cleanup);
  }

  /** Closes one instance ahead of the rest. */
  undo({ cleanups }: Lifetime): Promise<Error[]> {
    return runAll(this.#steps(cleanups, () => false));
  }

  /** Never rejects: one failure must not skip what follows it. */
  close(): Promise<Error[]> {
    // An instance of a layer that stays open is left alone, whatever it was made from.
    return runAll(this.drain((scope) => !scope.#owner.home.isOpen));
  }

  /** The steps of closing, for the caller to take. */
  *drain(isEnding: (scope: Scope) => boolean): Generator<Step> {
    if (this.isClosed) return;
    this.#state = "closing";
    this.#abort();
    // A step may add others, as by getting an instance.
    while (this.#stop || this.#cleanups.size > 0) {
      const stop = this.#stop;
      this.#stop = undefined;
      if (stop) yield [this.#owner, stop];
      yield* this.#steps(this.#cleanups, isEnding);
    }
    this.#state = "closed";
  }

  /** Last first, but each instance after those that were made from it, in the scopes that are ending too. */
  *#steps(cleanups: Iterable<Cleanup>, isEnding: (scope: Scope) => boolean): Generator<Step> {
    for (const cleanup of [...cleanups].reverse()) {
      for (const { scope, cleanups: theirs } of [...(cleanup.lifetime?.dependents ?? [])].reverse()) {
        if (isEnding(scope)) yield* scope.#steps(theirs, isEnding);
      }
      if (this.cancel(cleanup)) yield [this.#owner, cleanup];
    }
  }

  #abort(): void {
    this.#controller?.abort(new DOMException(`${this.#owner.name} is stopping`, "AbortError"));
  }
}

/** For a process that is exiting: each step gets as far as its first `await`. */
export function closeAtOnce(scope: Scope): void {
  for (const [owner, { what, action }] of scope.drain(() => true)) {
    try {
      action();
    } catch (cause) {
      warnOf(owner.host, [stopFailure(owner, what, cause)]);
    }
  }
}

async function runAll(steps: Iterable<Step>): Promise<Error[]> {
  const failures: Error[] = [];
  for (const [owner, { what, action }] of steps) {
    try {
      await within(owner.host, owner.timeout, action());
    } catch (cause) {
      failures.push(stopFailure(owner, what, cause));
    }
  }
  return failures;
}

function stopFailure({ name, host }: Owner, what: string, cause: unknown): MortiseError {
  return new MortiseError("stop-failed", `${what} of ${name} failed: ${describeThrown(host, cause)}`, { cause });
}

/**
 * One instance's part of a scope. It doesn't refer to the instance, and others refer to it only while it has something
 * to close, so a dropped instance with nothing to close leaves nothing behind.
 */
export class Lifetime {
  readonly scope: Scope;
  /** Those that are still to be done. */
  readonly cleanups = new Set<Cleanup>();
  /** The instances that were made from this one, directly or not, and have something to close. */
  readonly dependents = new Set<Lifetime>();
  /** The `dependents` of those that it was made from, and no more of them: their layers may close and be collected. */
  readonly #sources = new Set<Set<Lifetime>>();

  constructor(scope: Scope) {
    this.scope = scope;
  }

  /** `source` is complete and this one is not, so these links form no loop. */
  madeFrom(source: Lifetime, isShared: boolean): void {
    for (const each of source.#sources) this.#sources.add(each);
    // A shared one may acquire something later, as on its first use.
    if (isShared || source.cleanups.size > 0) this.#sources.add(source.dependents);
    this.#link();
  }

  add(cleanup: Cleanup): void {
    this.cleanups.add(cleanup);
    this.#link();
  }

  delete(cleanup: Cleanup): void {
    this.cleanups.delete(cleanup);
    this.#link();
  }

  #link(): void {
    for (const dependents of this.#sources) dependents[this.cleanups.size > 0 ? "add" : "delete"](this);
  }
}
