import type { RunningProvider, Wanted } from "../../../core/kernel/index.js";

/** Another thread, where a layer's code runs. */
export interface RemoteSite {
  start(): Promise<void>;
  /** Never rejects: it gives the failures. */
  stop(): Promise<Error[]>;
  /** An object whose methods call those of the instance over there. */
  obtain(provider: RunningProvider, wanted: Wanted): Promise<unknown>;
}
