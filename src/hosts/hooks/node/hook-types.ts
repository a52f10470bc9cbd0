import Module from "node:module";
import type { Resolved } from "../gate.js";

// The parts of Node's loaders that its typings lack, or lack for the oldest release that we support.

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
  /** Node 22's own load step sets this. Without it, imported CommonJS gets a `require` that can't load ES modules. */
  readonly shouldBeReloadedByCJSLoader?: boolean;
}

export type Final<Result> = Result & { readonly shortCircuit?: true };
export type Next<Context, Result> = (subject: string, context?: Context) => Result;
type Hook<Context, Result> = (subject: string, context: Context, next: Next<Context, Result>) => Final<Result>;

export interface CommonJsModule {
  readonly filename: string | null;
  require(this: CommonJsModule | undefined, specifier: string): unknown;
  _compile(this: CommonJsModule, source: string, file: string, format?: string): unknown;
}

interface NodeLoader {
  readonly prototype: CommonJsModule;
  readonly registerHooks?: (hooks: {
    resolve?: Hook<ResolveContext, Resolved>;
    load?: Hook<LoadContext, Loaded>;
  }) => unknown;
  _resolveFilename(specifier: string, parent?: CommonJsModule | null, ...rest: unknown[]): string;
  _load(specifier: string, parent?: CommonJsModule): unknown;
}

export const nodeLoader = Module as unknown as NodeLoader;
