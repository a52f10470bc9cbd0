import type { ModuleReference, ProjectSettings } from "../../core/descriptor/index.js";
import { Project } from "../discovery/index.js";
import type { Discovery } from "../discovery/index.js";
import type { Redirects } from "../files/index.js";
import { Configuration, ModuleFinder } from "../../core/graph/index.js";
import type { ResolveOptions } from "../../core/graph/index.js";
import { ProjectGraph } from "./project-graph.js";
import type { ResolvedLayer } from "./resolve-layer.js";

/** A resolved project as plain data, from which another thread or process gets the same graph without a scan. */
export interface GraphSnapshot {
  readonly root: string;
  readonly settings: ProjectSettings;
  readonly discovery: Discovery;
  /** The file tree's redirects, under the name that images have stored them by. */
  readonly standIns: Redirects;
  /** The export conditions that it was resolved under. Absent where all hold. */
  readonly conditions?: readonly string[];
  /** Parents first. `parents` are places in this list. */
  readonly layers: readonly {
    readonly name: string;
    readonly parents: readonly number[];
    readonly modules: readonly ModuleReference[];
  }[];
}

export function snapshotOf({ project: { root, settings, tree }, discovery, layers }: ProjectGraph): GraphSnapshot {
  const configurations = layers.map(({ configuration }) => configuration);
  return {
    root,
    settings,
    discovery,
    standIns: tree.redirects,
    conditions: configurations[0]?.conditions,
    layers: layers.map(({ name, configuration: { parents, modules } }) => ({
      name,
      parents: parents.map((parent) => configurations.indexOf(parent)),
      modules: modules.map(({ reference }) => reference),
    })),
  };
}

/** The graph has no diagnostics: they were dealt with where it was resolved. */
export function restoreGraph({
  root,
  settings,
  discovery,
  standIns,
  conditions,
  layers: stored,
}: GraphSnapshot): ProjectGraph {
  const project = new Project(root, settings, standIns);
  for (const unlayered of discovery.unlayered) project.modules.mark(unlayered);
  for (const { modules } of [...discovery.layers, ...stored]) {
    for (const reference of modules) project.modules.adopt(reference);
  }

  const layers: ResolvedLayer[] = [];
  for (const { name, parents, modules } of stored) {
    const above = parents.map((place) => layers[place]!.configuration);
    const configuration = restoreConfiguration(modules, above, { settings, conditions });
    layers.push({ name, configuration, diagnostics: [], arrivals: new Map(), surroundings: {} });
  }
  return new ProjectGraph({ project, discovery, layers, plugins: [], diagnostics: [] });
}

/**
 * A layer of exactly these modules. Their edges follow from their names, so they come out as they were.
 * A layer with parents takes the settings and conditions of the first, so only one without needs `under`.
 */
export function restoreConfiguration(
  modules: readonly ModuleReference[],
  parents: readonly Configuration[],
  under: Pick<ResolveOptions, "settings" | "conditions"> = {},
): Configuration {
  const roots = modules.map(({ descriptor }) => descriptor.name);
  return Configuration.attempt({ before: ModuleFinder.ofReferences(modules), parents, roots, ...under }).configuration;
}
