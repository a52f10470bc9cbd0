import { ResolutionError } from "../../../core/diagnostics/index.js";
import type { PluginStatus } from "../../../core/kernel/index.js";
import type { PluginSource } from "../../../project/discovery/index.js";
import type { PluginPlan } from "../../../project/layers/index.js";
import type { LiveLayer } from "../layers/live-layer.js";
import type { PluginScan } from "./plugin-scan.js";

/** What is known of one entry of a plugin folder. */
export interface Plugin {
  name: string;
  version: string | undefined;
  path: string;
  /** Of the files that were last tried, with whatever result. */
  fingerprint: string;
  /** While it is active. */
  layer?: LiveLayer;
  error?: Error;
}

/** A plugin on its way to the version that is on disk. */
export interface Change {
  readonly plugin: Plugin;
  readonly plan: PluginPlan;
  readonly fingerprint: string;
  /** The version that is serving, if one is. */
  readonly old: LiveLayer | undefined;
}

export function changeOf(plugin: Plugin, plan: PluginPlan, scan: PluginScan): Change {
  return { plugin, plan, fingerprint: scan.fingerprintOf(plan.source), old: plugin.layer };
}

/** It didn't resolve. Another plugin may mend that, and trying again runs none of its code. */
export function isWaiting(plugin: Plugin | undefined): boolean {
  return !plugin?.layer && plugin?.error instanceof ResolutionError;
}

export function identityOf({ name, path, reference }: PluginSource): Pick<Plugin, "name" | "path" | "version"> {
  return { name, path, version: reference?.descriptor.version };
}

export function statusOf({ name, version, layer, error }: Plugin): PluginStatus {
  return { name, version, state: layer ? "active" : "failed", error };
}
