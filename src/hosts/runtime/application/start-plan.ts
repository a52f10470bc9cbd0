import type { ModuleReference } from "../../../core/descriptor/index.js";
import type { Closable } from "../../../core/kernel/index.js";
import type { LiveModule } from "../layers/live-module.js";
import type { PluginFolder } from "../plugins/index.js";

export interface StartPlan {
  readonly beforePlugins: readonly LiveModule[];
  readonly afterPlugins: readonly LiveModule[];
}

/**
 * Fits the configured plugins into the start order: a module that uses what a plugin provides starts after it, unless
 * a plugin needs that module first.
 */
export function planStart(order: readonly LiveModule[], plugins: readonly ModuleReference[]): StartPlan {
  const descriptors = plugins.map(({ descriptor }) => descriptor);
  const provided = new Set(descriptors.flatMap(({ provides }) => provides.map(({ service }) => service)));
  const required = new Set(descriptors.flatMap(({ requires }) => requires.map(({ module }) => module)));
  const used = new Set(descriptors.flatMap(({ uses }) => uses.map(({ service }) => service)));

  const needed = new Set(
    order.filter(
      ({ name, descriptor }) => required.has(name) || descriptor.provides.some(({ service }) => used.has(service)),
    ),
  );
  for (const module of needed) for (const other of awaitedBy(module)) needed.add(other);

  const late = new Set<LiveModule>();
  for (const module of order) {
    const usesPlugin = module.descriptor.uses.some(({ service }) => provided.has(service));
    if (!needed.has(module) && (usesPlugin || awaitedBy(module).some((other) => late.has(other)))) late.add(module);
  }
  return { beforePlugins: order.filter((module) => !late.has(module)), afterPlugins: [...late] };
}

/** The configured plugins stop after the modules that started after them, unless one that came later needs those. */
export function outlastingLateModules({ afterPlugins }: StartPlan, folders: readonly PluginFolder[]): Set<Closable> {
  const layers = folders.flatMap((folder) => folder.list().flatMap(({ name }) => folder.layer(name) ?? []));
  const needed = new Set(layers.flatMap(({ modules }) => modules).flatMap(awaitedBy));
  return new Set(afterPlugins.some((module) => needed.has(module)) ? [] : [...folders, ...layers]);
}

/** The modules that must be running while this one is: those that it reads, and the providers that it uses. */
function awaitedBy(module: LiveModule): LiveModule[] {
  const read = [...module.resolved.reads].flatMap(({ reference }) => module.home.moduleAt(reference.root) ?? []);
  return [...read, ...module.home.tree.services.providingModules(module)];
}
