import type { Layer, LayerOptions } from "./layer.js";

export interface PluginOptions extends LayerOptions {
  /** Follow the folder: load what is added, reload what changes and unload what is removed. */
  readonly watch?: boolean;
}

export interface PluginStatus {
  /** The module's name or, without a readable descriptor, the folder's or tarball's. */
  readonly name: string;
  readonly version: string | undefined;
  readonly state: "active" | "failed";
  /** Why it failed. An active plugin has one if its last reload failed, so that the version before still serves. */
  readonly error: Error | undefined;
}

export type PluginEvent = "loaded" | "reloaded" | "unloaded" | "failed";

/** An open plugin folder. Its operations run one after another, in the order of the calls. */
export interface Plugins extends AsyncDisposable {
  /** By name. */
  list(): PluginStatus[];
  /** The layer of an active plugin. */
  layer(name: string): Layer | undefined;
  /** Swaps in what is on disk now, for the plugin and its dependents. If that fails, it rejects and nothing changes. */
  reload(name: string): Promise<void>;
  /** Closes the plugin's dependents, then the plugin. */
  unload(name: string): Promise<void>;
  close(): Promise<void>;
  /** The events of the opening itself come just after it, so that listeners added at once hear them. */
  on(event: PluginEvent, listener: (plugin: PluginStatus) => void): this;
  once(event: PluginEvent, listener: (plugin: PluginStatus) => void): this;
  off(event: PluginEvent, listener: (plugin: PluginStatus) => void): this;
}
