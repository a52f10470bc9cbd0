import type { Provision } from "../descriptor/index.js";
import type { LifecycleEvent } from "./api/events.js";

/** What a file exports. */
export type Exports = Record<string, unknown>;

/** A loaded file. The exports are wrapped, because a promise would call an export that is named `then`. */
export interface LoadedFile {
  readonly exports: Exports;
}

/** A value that follows code through its `await`s. An `AsyncLocalStorage` is one. */
export interface AsyncContext {
  run<T>(value: object, work: () => Promise<T>): Promise<T>;
  getStore(): unknown;
}

/** What the kernel needs of the place where it runs. */
export interface Host {
  /** Shows a problem that no caller is waiting to hear of. */
  warn(text: string): void;
  publish?(
    type: LifecycleEvent["type"],
    module: { readonly name: string; readonly home: { readonly name: string } },
    error?: Error,
    provision?: Provision,
  ): void;
  /** Any value as text. Default: `String`. */
  inspect?(value: unknown): string;
  /** Tells which provider's code is running. Without it, the kernel goes by the module that asks. */
  readonly context?: AsyncContext;
  /** Runs `work` outside of the caller's async context, as a function from `AsyncLocalStorage.snapshot()` does. */
  detach?<T>(work: () => T): T;
  /** Calls back after that many milliseconds, unless the returned function is called. Default: `setTimeout`. */
  after?(milliseconds: number, callback: () => void): () => void;
  /**
   * Calls `giveUp` when work has taken `limit` milliseconds or can never end, unless the
   * returned function is called.
   * `stuck` says why that may be. Default: work is never given up on.
   */
  deadline?(limit: number, giveUp: (reason: Error) => void, stuck?: string): () => void;
}

/** An export by name. What CommonJS exports is partly found only on its default export. */
export function exportOf(exports: Exports, name: string): { value: unknown } | undefined {
  const inner = Object(exports.default) === exports.default ? (exports.default as Exports) : {};
  if (name === "default" && inner.__esModule) return "default" in inner ? { value: inner.default } : undefined;
  if (name in exports) return { value: exports[name] };
  return Object.hasOwn(inner, name) ? { value: inner[name] } : undefined;
}
