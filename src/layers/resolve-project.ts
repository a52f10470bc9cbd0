import { DESCRIPTOR_FILE } from "../descriptor/index.js";
import type { ModuleReference } from "../descriptor/index.js";
import { isError, MortiseError, quoted } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { discover, listPlugins, readPlugin } from "../discovery/index.js";
import type { Discovery, LayerPlan, PluginSource, Project } from "../discovery/index.js";
import type { Configuration } from "../graph/index.js";
import { rootDependencyModules } from "./installed-modules.js";
import { planPlugins, resolvePlugin } from "./plugin-layers.js";
import type { PluginHost } from "./plugin-layers.js";
import { ProjectGraph } from "./project-graph.js";
import { resolveLayer } from "./resolve-layer.js";
import type { ResolvedLayer } from "./resolve-layer.js";

export interface ResolveProjectOptions {
  /** Default: what `discover` finds. */
  readonly discovery?: Discovery;
  /** In this module's own layer, resolve only it, `add`, and what configured layers below require. */
  readonly run?: { readonly module: string; readonly add?: readonly string[]; readonly unbound?: readonly string[] };
  /** Whether to resolve the plugins in configured plugin folders. A running application opens them itself. */
  readonly plugins: boolean;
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
    const host = planner.hostOf(
      plan,
      plan.parents.map((name) => configurations.get(name)!),
    );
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

const nameOf = ({ descriptor }: ModuleReference): string => descriptor.name;

/** Knows where every module of the project belongs, which no single layer does. */
class LayerPlanner {
  readonly #project: Project;
  readonly #discovery: Discovery;
  readonly #homeByRoot = new Map<string, LayerPlan>();
  readonly #homesByName = new Map<string, LayerPlan[]>();
  readonly #lineages = new Map<string, ReadonlySet<string>>();
  readonly #rootDependencies: readonly ModuleReference[];

  constructor(project: Project, discovery: Discovery) {
    this.#project = project;
    this.#discovery = discovery;
    for (const plan of discovery.layers) {
      this.#lineages.set(
        plan.name,
        new Set([plan.name, ...plan.parents.flatMap((name) => [...this.#lineages.get(name)!])]),
      );
      for (const reference of plan.modules) {
        this.#homeByRoot.set(reference.root, plan);
        this.#homesByName.set(nameOf(reference), [...(this.#homesByName.get(nameOf(reference)) ?? []), plan]);
      }
    }
    this.#rootDependencies = rootDependencyModules(project).filter(
      (reference) => !this.#homesByName.has(nameOf(reference)) && !discovery.unlayered.includes(reference.root),
    );
  }

  hostOf({ lookup }: LayerPlan, parents: readonly Configuration[]): PluginHost {
    return {
      parents,
      lookup,
      homeOf: ({ root }) => this.#homeByRoot.get(root)?.name,
      hintFor: (name) => this.#unlayeredHint(name),
    };
  }

  resolve(
    plan: LayerPlan,
    host: PluginHost,
    run: ResolveProjectOptions["run"],
    earlier: readonly ResolvedLayer[],
  ): ResolvedLayer {
    const foreignLayer = (name: string): string | undefined => {
      const homes = this.#homesByName.get(name) ?? [];
      return homes.some((home) => this.#lineages.get(plan.name)!.has(home.name)) ? undefined : homes[0]?.name;
    };
    // An installed provider waits for the first layer that has what it requires.
    const optional = this.#rootDependencies.filter(({ descriptor }) =>
      descriptor.requires.every(({ module, test }) => test || foreignLayer(module) === undefined),
    );
    const isLast = plan === this.#discovery.layers.findLast(({ plugins }) => !plugins);
    const isResolved = (name: string): boolean => earlier.some(({ configuration }) => configuration.findModule(name));
    const request = { ...host, name: plan.name, modules: plan.modules, optional, foreignLayer };

    const runHome = run && this.#homesByName.get(run.module)?.at(-1);
    if (run && (runHome ? runHome === plan : isLast)) {
      const isHere = (name: string): boolean => this.#homesByName.get(name)?.includes(plan) ?? true;
      const roots = [run.module, ...(run.add ?? []).filter(isHere), ...this.#requiredFromBelow(plan)];
      return resolveLayer(this.#project, { ...request, roots, unbound: run.unbound });
    }
    // Files in no module may import what the root depends on, so some layer must have it.
    const extraRoots = isLast ? optional.map(nameOf).filter((name) => !isResolved(name)) : [];
    return resolveLayer(this.#project, { ...request, extraRoots });
  }

  /** The modules of `plan` that configured layers below it require: without them, those would check but not run. */
  #requiredFromBelow(plan: LayerPlan): string[] {
    const project = this.#project;
    return this.#discovery.layers
      .filter((other) => other !== plan && this.#lineages.get(other.name)!.has(plan.name))
      .flatMap(({ modules, plugins }) =>
        plugins
          ? listPlugins(project, plugins.folder).flatMap((path) => readPlugin(project, path).reference ?? [])
          : modules,
      )
      .flatMap(({ descriptor }) => descriptor.requires)
      .filter(
        ({ module, test, static: isStatic }) => !test && !isStatic && this.#homesByName.get(module)?.includes(plan),
      )
      .map(({ module }) => module);
  }

  #unlayeredHint(name: string): string | undefined {
    const root = this.#discovery.unlayered.find((each) => nameOf(this.#project.modules.at(each)) === name);
    return (
      root &&
      `${name} is in no layer: add ${quoted(this.#project.label(root))} to the "modules" of one in mortise.config.json`
    );
  }
}
