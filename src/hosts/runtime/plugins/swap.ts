import { MortiseError } from "../../../core/diagnostics/index.js";
import { isProvidedUnder } from "../../../core/graph/index.js";
import type { RunningProvider } from "../../../core/kernel/index.js";
import type { LiveLayer } from "../layers/live-layer.js";
import { Overdue, within } from "../lifecycle/deadline.js";
import { warnOf } from "../node-host.js";
import type { Change } from "./plugin.js";
import type { PluginScan } from "./plugin-scan.js";

/** Starts new layers beside the old ones, in order, unseen as yet. It gives all of them, or stops them all and throws. */
export async function stageReplacements(
  scan: PluginScan,
  changes: readonly Change[],
  activeLayerOf: (plugin: string) => LiveLayer | undefined,
): Promise<LiveLayer[]> {
  const staged = new Map<string, LiveLayer>();
  const isLeaving = (layer: LiveLayer): boolean => changes.some(({ old }) => old && layer.isAtOrBelow(old));
  function layerOf(name: string): LiveLayer | undefined {
    const active = activeLayerOf(name);
    return staged.get(name) ?? (active && !isLeaving(active) ? active : undefined);
  }

  try {
    for (const { plan, old } of changes) {
      const layer = await scan.stage(plan, layerOf);
      staged.set(plan.source.name, layer);
      if (old) await proveProviders(layer, old);
    }
    for (const layer of staged.values()) layer.assertOpen("it is not opened");
    return [...staged.values()];
  } catch (error) {
    for (const layer of [...staged.values()].reverse()) warnOf(...(await layer.shutDown()));
    throw error;
  }
}

/** A version that is serving gives way only to one whose providers load, and whose instances in use can be made. */
async function proveProviders(layer: LiveLayer, old: LiveLayer): Promise<void> {
  const providersOf = ({ modules }: LiveLayer): RunningProvider[] => modules.flatMap(({ providers }) => providers);
  const inUse = providersOf(old).filter(({ isInUse }) => isInUse);
  for (const provider of providersOf(layer)) {
    const { id, provision, module } = provider;
    if (!isProvidedUnder(provision, layer.configuration.conditions)) continue;
    if (layer.tree.services.choices(provision.service)?.disable?.includes(id)) continue;
    const isNeeded = inUse.some((other) => other.id === id && other.provision.service === provision.service);
    try {
      await within(layer.settings.timeout, provider.obtain(isNeeded ? "shared" : "code"), module.scope.signal);
    } catch (cause) {
      // A parent that closes meanwhile takes the layer along, which aborts the wait.
      layer.assertOpen("it is not opened");
      if (!(cause instanceof Overdue)) throw cause;
      throw new MortiseError("provider-failed", `the provider ${id} of ${provision.service} failed: ${cause.message}`, {
        cause,
      });
    }
  }
}
