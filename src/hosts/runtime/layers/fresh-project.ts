import type { ModuleReference } from "../../../core/descriptor/index.js";
import type { Project } from "../../../project/discovery/index.js";
import type { LayerTree } from "./layer-tree.js";
import type { LiveLayer } from "./live-layer.js";

/**
 * A closable layer reads the disk anew, but must see the running modules as they were resolved. This tells its
 * `project` of them, except of those in `own`, which it has just read for itself.
 */
export function adoptRunningModules(
  project: Project,
  tree: LayerTree,
  parents: readonly LiveLayer[],
  own: readonly ModuleReference[],
): void {
  const { layers, unlayered } = tree.graph.discovery;
  const ownRoots = new Set(own.map(({ root }) => root));
  const inherited = parents.flatMap(({ lineage }) => lineage).flatMap(({ configuration }) => configuration.modules);
  for (const reference of [...layers.flatMap(({ modules }) => modules), ...inherited.map((each) => each.reference)]) {
    if (!ownRoots.has(reference.root)) project.modules.adopt(reference);
  }
  for (const root of unlayered) project.modules.mark(root);
}
