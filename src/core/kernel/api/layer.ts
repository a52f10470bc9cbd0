import type { Configuration } from "../../graph/index.js";
import type { Module } from "./module.js";
import type { PluginOptions, Plugins } from "./plugins.js";

/** How the modules of a closable layer are found and run. */
export interface LayerOptions {
  /** Whose copy of a module wins. Default: the parent's. */
  readonly lookup?: "parent-first" | "child-first";
  /** With "worker", the layer runs in a thread of its own, and every service call in or out gives a promise. */
  readonly isolation?: "none" | "worker";
  /** The most builtins that its modules may import. Default: what the parent layer allows. */
  readonly builtins?: readonly string[];
  /** The milliseconds that an activator has to start, and each step of stopping to end. Default: 10,000. */
  readonly timeout?: number;
  /** For a worker: the milliseconds that a service call may take. Default: 10,000. */
  readonly callTimeout?: number;
  /** For a worker: the megabytes of heap that it may use. Default: 256. */
  readonly memoryLimit?: number;
}

export interface OpenOptions extends LayerOptions {
  /** The folders of its modules, or globs of them, from the project's root. */
  readonly modules: readonly string[];
  /** Default: the names of its modules. */
  readonly name?: string;
  /** Further parents, searched after the layer that opens it. */
  readonly parents?: readonly Layer[];
}

/** Modules that were resolved together, and that start and stop together. */
export interface Layer extends AsyncDisposable {
  readonly name: string;
  readonly parents: readonly Layer[];
  readonly configuration: Configuration;
  /** Its own modules, by name. */
  readonly modules: readonly Module[];
  /** False from the moment that it begins to close. */
  readonly isOpen: boolean;
  /** The module of that name, here or in an ancestor. Throws `module-not-found`. */
  module(name: string): Module;
  /** Resolves and starts a child layer. If that fails, what had started is stopped again. */
  open(options: OpenOptions): Promise<Layer>;
  /** Opens a child layer for each folder and tarball in `folder`. A plugin that fails doesn't fail the call. */
  openPlugins(folder: string | URL, options?: PluginOptions): Promise<Plugins>;
  /** Closes its descendants and stops its modules. If any step failed, rejects with `stop-failed` at the end. */
  close(): Promise<void>;
}
