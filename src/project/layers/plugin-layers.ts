import type { Lookup } from "../../core/descriptor/index.js";
import { diagnostic } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import type { PluginSource, Project } from "../discovery/index.js";
import { dependencyOrder, shortestPath } from "../../core/graph/index.js";
import type { Configuration } from "../../core/graph/index.js";
import { resolveLayer } from "./resolve-layer.js";
import type { LayerRequest, ResolvedLayer } from "./resolve-layer.js";

/** The layers that a plugin folder hangs from. */
export interface PluginHost extends Pick<LayerRequest, "homeOf" | "hintFor" | "conditions"> {
  readonly parents: readonly Configuration[];
  readonly lookup: Lookup;
}

export interface PluginPlan {
  readonly source: PluginSource;
  /** The other plugins that it names in `requires`. Their layers become its parents. */
  readonly requires: readonly string[];
  /** Why it can't be resolved at all. */
  readonly faults: readonly Diagnostic[];
}

/** Puts plugins in the order in which to open them: each after those that it requires. */
export function planPlugins(sources: readonly PluginSource[], host: PluginHost): PluginPlan[] {
  const inHost = (name: string): boolean =>
    host.lookup === "parent-first" && host.parents.some((parent) => parent.findModule(name));
  const byName = new Map<string, PluginSource>();
  for (const source of sources) if (source.reference && !byName.has(source.name)) byName.set(source.name, source);
  const named = ({ reference }: PluginSource, withStatic = true): PluginSource[] =>
    (reference?.descriptor.requires ?? []).flatMap(({ module, test, static: isStatic }) =>
      test || (isStatic && !withStatic) || inHost(module) ? [] : (byName.get(module) ?? []),
    );
  // Layers can't be each other's parents, so a static requirement on a loop that is allowed is left absent.
  const allowsStaticLoops = host.parents[0]?.constraints.allowsStaticLoops;
  const requiredBy = (source: PluginSource): PluginSource[] =>
    named(source).filter(
      (other) => !allowsStaticLoops || named(source, false).includes(other) || !shortestPath(other, source, named),
    );

  function faultsOf(source: PluginSource): readonly Diagnostic[] {
    const { reference, name } = source;
    if (!reference) return source.faults;
    const place = { file: reference.file, module: name, target: name };
    const first = byName.get(name)!;
    if (first !== source || inHost(name)) {
      const message = `the plugin ${name} has the name of ${first === source ? "a module of the host" : `the one at ${first.reference?.file}`}`;
      const isHostsOwn = host.parents.some((parent) => parent.findModule(name)?.reference.root === reference.root);
      const hint = isHostsOwn
        ? 'it is that module: keep the plugin folder out of the host, by "layers" in mortise.config.json'
        : "rename or remove one";
      return [diagnostic("duplicate-module", { message, hint, ...place, pointer: ["name"] })];
    }
    const loop = requiredBy(source)
      .map((next) => shortestPath(next, source, requiredBy))
      .find(Boolean);
    if (!loop) return [];
    const message = `the requirements of plugins form a loop: ${[source, ...loop].map((plugin) => plugin.name).join(" -> ")}`;
    return [
      diagnostic("cycle", {
        message,
        hint: "remove one of them, or turn it into a service",
        ...place,
        pointer: ["requires"],
      }),
    ];
  }

  return dependencyOrder(sources, requiredBy).map((source) => ({
    source,
    requires: requiredBy(source).map(({ name }) => name),
    faults: faultsOf(source),
  }));
}

/** Resolves the layer of a plugin whose plan has no faults. `layerOf` gives that of another plugin, if it is open. */
export function resolvePlugin(
  project: Project,
  { source, requires }: PluginPlan,
  host: PluginHost,
  layerOf: (plugin: string) => Configuration | undefined,
): ResolvedLayer {
  return resolveLayer(project, {
    ...host,
    name: source.name,
    parents: [...requires.flatMap((name) => layerOf(name) ?? []), ...host.parents],
    modules: [source.reference!],
    optional: source.nested,
    hintFor: (name) => (requires.includes(name) ? `the plugin ${name} failed: mend that first` : host.hintFor?.(name)),
  });
}
