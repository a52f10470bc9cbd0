import type { ModuleDescriptor } from "../../descriptor/index.js";
import type { Diagnostic } from "../../diagnostics/index.js";
import type { Module } from "../api/module.js";
import type { Deadline, Host, LoadedFile } from "../host.js";

/** A graph that was resolved ahead of time. Plain data apart from `load`, so that a generator can write it out. */
export interface Bindings {
  /** What `application.root` gives. */
  readonly root: string;
  /** Parents first. */
  readonly layers: readonly BoundLayerData[];
  /** In start order. */
  readonly modules: readonly BoundModuleData[];
  /** Faults of `min` and `max` for a `TestApplication`. Those whose `target` has no fake fail its start. */
  readonly faults?: readonly Diagnostic[];
  /** The `limit` for the host's `deadline`. Default: none. */
  readonly timeout?: number;
  /** What loading a service that isn't in `uses` gives. Default: an error. */
  readonly undeclaredUse?: "error" | "warn" | "off";
}

export interface BoundLayerData {
  readonly name: string;
  /** Places in `Bindings.layers`. */
  readonly parents: readonly number[];
}

export interface BoundModuleData {
  readonly descriptor: ModuleDescriptor;
  /** Where a hint sends the reader to edit the descriptor. */
  readonly descriptorFile: string;
  /** A place in `Bindings.layers`. */
  readonly layer: number;
  /** The activator and the bound providers, by the descriptor's paths. */
  readonly files: Readonly<Record<string, BoundFile>>;
  /** What the module sees of each service, by the service's id. */
  readonly services: Readonly<Record<string, BoundService>>;
}

export interface BoundFile {
  /** The file as errors name it. */
  readonly label: string;
  load(): Promise<LoadedFile>;
}

export interface BoundService {
  /** In binding order: a place in `Bindings.modules`, and one in that module's `provides`. */
  readonly providers: readonly (readonly [module: number, provision: number])[];
  /** A sentence for each provider that the module doesn't see. */
  readonly passedOver: readonly string[];
}

/** The host of a bound application also answers what a module would ask of the disk. */
export interface BoundHost extends Host {
  resource(module: BoundModuleData, name: string): URL | undefined;
  resources(module: BoundModuleData, glob: string): URL[];
  /** Default: `module.import` rejects, and says that it needs Node. */
  import?(module: BoundModuleData, specifier: string): Promise<unknown>;
  /** For a `TestApplication`: keeps `Bindings.timeout`. */
  readonly deadline?: Deadline;
  /** The module that takes over once this one's application is closed, as in the next test. */
  successor?(module: BoundModuleData): Module | undefined;
}
