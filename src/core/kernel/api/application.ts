import type { Layer } from "./layer.js";
import type { Module } from "./module.js";
import type { Plugins } from "./plugins.js";
import type { ProviderDefinition } from "./service.js";

export interface BootOptions {
  /** The project's root, as a path or a `file:` URL. Default: found from the current folder. */
  readonly root?: string | URL;
  /** In this module's layer, resolve only what it needs, as `mortise run` does. Its `main` is not run. */
  readonly module?: string;
  /** More roots beside `module`. */
  readonly add?: readonly string[];
  /** For tests: these replace all providers of their services. */
  readonly fakes?: readonly ProviderDefinition<unknown>[];
  /** Make warnings of `not-readable`, `not-exported`, `undeclared-use` and `cycle`. */
  readonly warn?: boolean;
  /** The milliseconds that an activator has to start, and each step of stopping to end. Default: no limit. */
  readonly timeout?: number;
}

/** A project that is running. */
export interface Application extends AsyncDisposable {
  /** The real path of the project's root. */
  readonly root: string;
  /** The layers that are open, parents first: those of the project file, then those opened since. */
  readonly layers: readonly Layer[];
  /** The module of that name: in the deepest configured layer that has one, else in an opened one. */
  module(name: string): Module;
  /** The plugin folder that the project file has as the layer `name`. */
  plugins(name: string): Plugins;
  /** Stops everything. If any step failed, rejects with `stop-failed` at the end. */
  close(): Promise<void>;
}
