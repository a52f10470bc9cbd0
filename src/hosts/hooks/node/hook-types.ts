import Module from "node:module";
import type { Resolved } from "../gate.js";

// The parts of Node's hook API that its typings lack, or lack for the oldest release that we support.

export interface ResolveContext {
  readonly parentURL?: string;
  readonly conditions: Iterable<string>;
}

export interface LoadContext {
  readonly importAttributes?: Readonly<Record<string, string>>;
  readonly format?: string | null;
}

export interface Loaded {
  readonly format?: string | null;
  readonly source?: unknown;
  /**
   * Node 22's own load step sets this. Without it, imported CommonJS gets a `require` that can't load ES modules.
   * https://github.com/nodejs/node/blob/v22.x/lib/internal/modules/esm/translators.js
   */
  readonly shouldBeReloadedByCJSLoader?: boolean;
}

export type Final<Result> = Result & { readonly shortCircuit?: true };
export type Next<Context, Result> = (subject: string, context?: Context) => Result;
type Hook<Context, Result> = (subject: string, context: Context, next: Next<Context, Result>) => Final<Result>;

/** Absent before Node 22.15. */
export const { registerHooks } = Module as unknown as {
  registerHooks?: (hooks: { resolve?: Hook<ResolveContext, Resolved>; load?: Hook<LoadContext, Loaded> }) => unknown;
};
