import type { ModuleDescriptor, Properties } from "../../descriptor/index.js";
import type { Application } from "./application.js";
import type { Layer } from "./layer.js";
import type { LoadOptions, ServiceLoader } from "./loader.js";
import type { Service } from "./service.js";

/** A module of a running application. */
export interface Module {
  readonly name: string;
  readonly version: string | undefined;
  readonly descriptor: ModuleDescriptor;
  /** The descriptor's, with those of the project file's `patch` laid over them. */
  readonly properties: Properties;
  readonly layer: Layer;
  readonly application: Application;
  /** Throws `undeclared-use` unless the descriptor `uses` the service. */
  load<T>(service: Service<T>, options?: LoadOptions): ServiceLoader<T>;
  /** Imports as a file in the module's root folder would, under the access rule. */
  import<Exports = Record<string, unknown>>(specifier: string): Promise<Exports>;
  /** The first file of that name: in the patch's folder, in the module's own, then in those of the modules it reads. */
  resource(name: string): URL | undefined;
  /** Every matching file in the same folders. A patch's file hides the one that it replaces. */
  resources(glob: string): URL[];
}

/** What an activator's `start` and a provider's constructor or factory receive. */
export interface Context {
  readonly module: Module;
  /** The module's properties; for a provider, with those of its `provides` entry laid over them. */
  readonly properties: Properties;
  /** Aborted when the module begins to stop. */
  readonly signal: AbortSignal;
  /** Callbacks run when the module stops, last first, and are awaited. */
  onClose(callback: () => unknown): void;
}

/** A file, as it knows itself: by `import.meta`, `import.meta.url` or `__filename`. */
export type FileIdentity = { readonly url: string } | string | URL;
