import { DESCRIPTOR_FILE } from "../../core/descriptor/index.js";
import { isError, MortiseError } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { discover, listPlugins, readPlugin } from "../discovery/index.js";
import type { Discovery, PluginSource, Project } from "../discovery/index.js";
import type { Configuration } from "../../core/graph/index.js";
import { LayerPlanner } from "./layer-planner.js";
import type { RunRequest } from "./layer-planner.js";
import { planPlugins, resolvePlugin } from "./plugin-layers.js";
import { ProjectGraph } from "./project-graph.js";
import type { ResolvedLayer } from "./resolve-layer.js";

export interface ResolveProjectOptions {
  /** Default: what `discover` finds. */
  readonly discovery?: Discovery;
  /** In this module's own layer, resolve only it, `add`, and what configured layers below require. */
  readonly run?: RunRequest;
  /** Whether to resolve the plugins in configured plugin folders. A running application opens them itself. */
  readonly plugins: boolean;
  /** The host's export conditions, which a provider's `when` must meet. Default: all hold, as for `check`. */
  readonly conditions?: readonly string[];
}

/** Resolves the configured layers. Throws only `no-modules`; faults of the graph are among its diagnostics. */
export function resolveProject(project: Project, options: ResolveProjectOptions): ProjectGraph {
  const discovery = options.discovery ?? discover(project);
  const planner = new LayerPlanner(project, discovery);
  const layers: ResolvedLayer[] = [];
  const plugins: PluginSource[] = [];
  const faults: (readonly Diagnostic[])[] = [discovery.diagnostics];
  const configurations = new Map<string, Configuration>();

  for (const plan of discovery.layers) {
    const parents = plan.parents.map((name) => configurations.get(name)!);
    const host = { ...planner.hostOf(plan, parents), conditions: options.conditions };
    if (!plan.plugins) {
      const layer = planner.resolve(plan, host, options.run, layers);
      configurations.set(plan.name, layer.configuration);
      layers.push(layer);
    } else if (options.plugins) {
      const sources = listPlugins(project, plan.plugins.folder).map((path) => readPlugin(project, path));
      const opened = new Map<string, Configuration>();
      for (const pluginPlan of planPlugins(sources, host)) {
        plugins.push(pluginPlan.source);
        faults.push(pluginPlan.faults);
        if (pluginPlan.faults.length > 0) continue;
        const layer = resolvePlugin(project, pluginPlan, host, (name) => opened.get(name));
        opened.set(layer.name, layer.configuration);
        layers.push({ ...layer, name: `${plan.name}/${layer.name}` });
      }
    }
  }

  const diagnostics = [...faults, ...layers.map((layer) => layer.diagnostics)].flat();
  const isEmpty = layers.every(({ configuration }) => configuration.modules.length === 0);
  if (
    isEmpty &&
    (options.run ? discovery.layers.every(({ modules }) => modules.length === 0) : !diagnostics.some(isError))
  ) {
    throw noModules(project, discovery);
  }
  return new ProjectGraph({ project, discovery, layers, plugins, diagnostics });
}

function noModules(project: Project, { unlayered, diagnostics }: Discovery): MortiseError {
  const hint =
    unlayered.length > 0
      ? `no glob in "layers" of mortise.config.json matches a module, such as ${project.label(unlayered[0]!)}`
      : (diagnostics[0]?.message ??
        `run \`mortise init\`, or give a folder a ${DESCRIPTOR_FILE}; --root names another root`);
  return new MortiseError("no-modules", `no module was found below ${project.root}`, { hint });
}
