import type { LiveProvider, Wanted } from "../services/live-provider.js";

/** Another thread, where a layer's code runs. */
export interface RemoteSite {
  start(): Promise<void>;
  /** Never rejects: it gives the failures. */
  stop(): Promise<Error[]>;
  /** An object whose methods call those of the instance over there. */
  obtain(provider: LiveProvider, wanted: Wanted): Promise<unknown>;
}
