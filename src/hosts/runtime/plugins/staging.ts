import { MortiseError, quoted } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import type { PluginHost, ResolvedLayer } from "../../../project/layers/index.js";
import { publish } from "../events.js";
import { collectableCode } from "../layers/collectable-code.js";
import type { LayerSettings } from "../layers/layer-settings.js";
import type { LayerTree } from "../layers/layer-tree.js";
import { LiveLayer } from "../layers/live-layer.js";
import type { ModuleCode } from "../layers/module-code.js";
import { pinSources } from "../layers/pinned-sources.js";
import { publishResolution, rejectFaults } from "../layers/resolution.js";

interface Stage {
  readonly tree: LayerTree;
  readonly project: Project;
  readonly resolved: ResolvedLayer;
  readonly settings: LayerSettings;
  /** Whether its files may be replaced while it runs. */
  readonly isReplaceable: boolean;
}

/** What the resolver needs to know of the layers above a new one. */
export function hostOf(parents: readonly LiveLayer[], { lookup }: LayerSettings): PluginHost {
  const plans = parents[0]!.tree.graph.discovery.layers;
  return {
    parents: parents.map(({ configuration }) => configuration),
    lookup,
    homeOf: ({ root }) => plans.find(({ modules }) => modules.some((module) => module.root === root))?.name,
    hintFor(name) {
      const home = plans.find(({ modules }) => modules.some(({ descriptor }) => descriptor.name === name));
      if (!home) return undefined;
      return parents.some(({ lineage }) => lineage.some((layer) => layer.name === home.name))
        ? `nothing that runs in the host requires it: start with --add ${name}`
        : `it is in the layer ${quoted(home.name)}, which is not among the parents`;
    },
  };
}

/** Makes and starts a closable layer, which no other sees yet. If it throws, nothing is left of the layer. */
export async function stageLayer({ tree, project, resolved, settings, isReplaceable }: Stage): Promise<LiveLayer> {
  const { name, configuration } = resolved;
  const isolation = settings.isolation === "worker" ? await import("../isolation/layer-worker.js") : undefined;
  const parents = configuration.parents.map((parent) => tree.layerOf(parent));
  if (!parents.every((parent) => parent?.isOpen))
    throw new MortiseError("layer-closed", `a parent of the layer ${name} is closed, so it is not opened`);
  rejectFaults(project.root, tree.policy, resolved.diagnostics);
  publishResolution(resolved);

  const pinned = isReplaceable && !isolation ? pinSources(project, configuration) : undefined;
  const code = (layer: LiveLayer): ModuleCode => collectableCode(layer, pinned);
  const layer = new LiveLayer({ tree, name, configuration, project, settings, code });
  try {
    rejectFaults(project.root, tree.policy, tree.services.countFaults(layer));
    if (isolation) layer.remote = new isolation.LayerWorker(layer, isReplaceable);
  } catch (error) {
    await layer.shutDown();
    throw error;
  }
  await layer.start();
  return layer;
}

/** Lets the other layers see `staged` instead of `replaced`. */
export function exposeLayers(staged: readonly LiveLayer[], replaced: readonly LiveLayer[] = []): void {
  const { tree } = staged[0]!;
  const hide = tree.layers.filter((layer) => replaced.some((old) => layer.isAtOrBelow(old)));
  tree.expose({ show: staged.filter(({ isOpen }) => isOpen), hide });
  for (const { name } of staged) publish("lifecycle", { type: "opened", layer: name });
}
