import type { ModuleReference } from "../../core/descriptor/index.js";
import { MortiseError, quoted } from "../../core/diagnostics/index.js";
import type { Configuration, ResolvedModule } from "../../core/graph/index.js";
import { restoreConfiguration } from "../layers/index.js";
import type { ProjectGraph, ResolvedLayer } from "../layers/index.js";
import type { ProviderChoice } from "./provider-choice.js";

type Need = readonly [module: ResolvedModule, reason: string];

/** What a module can't run without: the modules that it requires, and those of the chosen providers that it sees. */
export function* needsOf(
  running: ProjectGraph,
  module: ResolvedModule,
  choice: ProviderChoice,
  unbound: readonly string[] = [],
): Generator<Need> {
  for (const { requirement, target } of module.edges) {
    if (target && !requirement.test && !requirement.static) yield [target, `required by ${module.name}`];
  }
  for (const { service } of module.descriptor.uses) {
    if (unbound.includes(service)) continue;
    for (const { module: provider, provision } of running.services.bound(module, service)) {
      if (choice.includes(provider.reference, provision)) yield [provider, `provides ${service} to ${module.name}`];
    }
  }
}

/** The graph's layers, with only the modules that `narrow` gives a reference for. */
export function narrowLayers(
  { layers, project: { settings } }: ProjectGraph,
  narrow: (module: ResolvedModule) => ModuleReference | undefined,
): ResolvedLayer[] {
  const narrowed = new Map<Configuration, Configuration>();
  return layers.map((layer) => {
    const { modules, parents, conditions } = layer.configuration;
    const configuration = restoreConfiguration(
      modules.flatMap((module) => narrow(module) ?? []),
      parents.map((parent) => narrowed.get(parent)!),
      { settings, conditions },
    );
    narrowed.set(layer.configuration, configuration);
    return { ...layer, configuration, diagnostics: [] };
  });
}

/** Throws if one of the named roots is a module that no layer takes in. */
export function rejectUnlayered({ project, discovery }: ProjectGraph, names: readonly string[]): void {
  const layered = new Set(discovery.layers.flatMap(({ modules }) => modules.map(({ descriptor }) => descriptor.name)));
  for (const root of discovery.unlayered) {
    const { name } = project.modules.at(root).descriptor;
    if (!names.includes(name) || layered.has(name)) continue;
    const hint = `add ${quoted(project.label(root))} to the "modules" of one in mortise.config.json`;
    throw new MortiseError("module-not-found", `${name} is in no layer`, { hint });
  }
}
