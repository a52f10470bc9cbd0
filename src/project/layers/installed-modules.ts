import type { ModuleReference } from "../../core/descriptor/index.js";
import { declaredDependencies } from "../discovery/index.js";
import type { Project } from "../discovery/index.js";

/** The module that is installed under `name`, looking from the folder `from`. */
export function installedModule(project: Project, from: string, name: string): ModuleReference | undefined {
  const folder = project.manifests.installed(from, name);
  return folder !== undefined && project.modules.hasDescriptor(folder) ? project.modules.at(folder) : undefined;
}

/** The installed modules that the root package.json depends on. */
export function rootDependencyModules(project: Project): ModuleReference[] {
  const names = declaredDependencies(project.manifests.in(project.root), "all").sort();
  return names.flatMap((name) => installedModule(project, project.root, name) ?? []);
}

/**
 * The installed modules that `requirers` need, directly or not. `settled` says which names need no looking for, and
 * `belongsElsewhere` which modules are not this layer's to take.
 */
export function requiredInstalledModules(
  project: Project,
  requirers: readonly ModuleReference[],
  settled: (name: string) => boolean,
  belongsElsewhere: (reference: ModuleReference) => boolean,
): ModuleReference[] {
  const own = new Set(requirers);
  // pnpm installs one version in several folders when its peers differ; that is still one module.
  const found = new Map<string, ModuleReference>();
  const queue = [...requirers];
  for (const requirer of queue) {
    for (const { module: name, test } of requirer.descriptor.requires) {
      if (settled(name) || (test && !own.has(requirer))) continue;
      const reference = installedModule(project, requirer.root, name);
      const identity = `${name}@${reference?.descriptor.version}`;
      if (reference?.descriptor.name !== name || found.has(identity) || belongsElsewhere(reference)) continue;
      found.set(identity, reference);
      queue.push(reference);
    }
  }
  return [...found.values()];
}
