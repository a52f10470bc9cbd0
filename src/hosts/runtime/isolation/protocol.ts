import type { ModuleReference } from "../../../core/descriptor/index.js";
import type { Rules } from "../../../core/diagnostics/index.js";
import type { Wanted } from "../../../core/kernel/index.js";
import type { GraphSnapshot } from "../../../project/layers/index.js";
import type { Events } from "../events.js";
import type { LayerSettings } from "../layers/layer-settings.js";
import type { Packed, WireError } from "./wire.js";

/** A closable layer of the host, as plain data. Layers are known on both sides by the host's ids. */
export interface LayerData {
  readonly id: number;
  readonly name: string;
  readonly parents: readonly number[];
  readonly modules: readonly ModuleReference[];
  readonly settings: LayerSettings;
}

export interface WorkerSetup {
  /** The id of the layer that runs in this worker. */
  readonly isolatedLayer: number;
  readonly isReplaceable: boolean;
  readonly memoryLimit: number;
  readonly snapshot: GraphSnapshot;
  readonly configuredIds: readonly number[];
  readonly rules: Rules;
}

export interface ProviderAddress {
  readonly layer: number;
  readonly module: string;
  /** Its place in the module's `provides`. */
  readonly index: number;
}

/** An instance as the other thread learns of it: a copy if it is only data, else what a proxy needs. */
export type InstanceData =
  | { readonly copy: Packed }
  | {
      readonly handle: number;
      readonly isCallable: boolean;
      readonly isDisposable: boolean;
      readonly methods: readonly string[];
      readonly fields: Readonly<Record<string, Packed>>;
    };

/** Each side offers these, for the providers that it has. */
export interface ServiceCalls {
  obtain(address: ProviderAddress, wanted: Wanted): Promise<InstanceData>;
  /** Without a `method`, the instance itself is called. */
  invoke(handle: number, method: string | undefined, args: Packed): Promise<Packed>;
  dispose(handle: number): Promise<void>;
  /** The proxy has been collected. */
  release(handle: number): void;
}

export interface WorkerCalls extends ServiceCalls {
  /** The closable layers that the worker's may see, and its own, parents first. */
  mirror(layers: readonly LayerData[]): void;
  start(): Promise<void>;
  stop(): Promise<WireError[]>;
  ping(): void;
}

export interface HostCalls extends ServiceCalls {
  outOfMemory(): void;
  write(stream: "stdout" | "stderr", chunk: Uint8Array): void;
  publish(topic: keyof Events, event: object, error?: WireError): void;
}
