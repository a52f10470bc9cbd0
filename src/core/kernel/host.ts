import type { Provision } from "../descriptor/index.js";
import type { Module } from "./api/module.js";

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

/**
 * Calls `giveUp` when work has taken `limit` milliseconds or can never end, unless the returned function is called.
 * `stuck` says why it may never end.
 */
export type Deadline = (limit: number, giveUp: (reason: Error) => void, stuck?: string) => () => void;

/** Rejects at the deadline, and with the reason of `signal` if that is aborted. */
export type Within = <T>(limit: number, work: PromiseLike<T> | T, signal?: AbortSignal, stuck?: string) => Promise<T>;

/** What the kernel needs of the place where it runs. */
export interface Host {
  /** Shows a problem that no caller is waiting to hear of. */
  warn(text: string): void;
  /** Hears that a provider has made an instance or, with an `error`, has failed. */
  publish?(provider: { readonly module: Module; readonly provision: Provision }, error?: Error): void;
  /** `didYouMean`, for hints. A page in production does without it. */
  suggest?(name: string, candidates: readonly string[]): string | undefined;
  /** Any value as text. Default: `String`. */
  inspect?(value: unknown): string;
  /** Tells which provider's code is running. Without it, the kernel goes by the module that asks. */
  readonly context?: AsyncContext;
  /** Runs `work` outside of the caller's async context, as a function from `AsyncLocalStorage.snapshot()` does. */
  detach?<T>(work: () => T): T;
  /** Calls back after that many milliseconds, unless the returned function is called. Default: `setTimeout`. */
  after?(milliseconds: number, callback: () => void): () => void;
  /** Puts a time limit on work. `withinOf` makes one. Default: work is never given up on. */
  readonly within?: Within;
}

/** An export by name. What CommonJS exports is partly found only on its default export. */
export function exportOf(exports: Exports, name: string): { value: unknown } | undefined {
  const inner = Object(exports.default) === exports.default ? (exports.default as Exports) : {};
  if (name === "default" && inner.__esModule) return "default" in inner ? { value: inner.default } : undefined;
  if (name in exports) return { value: exports[name] };
  return Object.hasOwn(inner, name) ? { value: inner[name] } : undefined;
}
