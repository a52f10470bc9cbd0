import { quoted } from "../../core/diagnostics/index.js";
import { listPlugins, readPlugin } from "../discovery/index.js";
import type { Discovery, LayerPlan, Project } from "../discovery/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import type { Configuration } from "../../core/graph/index.js";
import { rootDependencyModules } from "./installed-modules.js";
import type { PluginHost } from "./plugin-layers.js";
import { nameOf, resolveLayer } from "./resolve-layer.js";
import type { ResolvedLayer } from "./resolve-layer.js";

export interface RunRequest {
  readonly module: string;
  readonly add?: readonly string[];
  readonly unbound?: readonly string[];
}

/** Knows where every module of the project belongs, which no single layer does. */
export class LayerPlanner {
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
    run: RunRequest | undefined,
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
