import toposort from "toposort";
import { compareText } from "../diagnostics/index.js";
import { shortestPath, stronglyConnected } from "./digraph.js";
import type { Successors } from "./digraph.js";
import type { ResolvedModule } from "./resolved-module.js";

/** The modules that `module` points at, by name. Test requirements order nothing and form no loop. */
export function requiredBy(module: ResolvedModule): ResolvedModule[] {
  return module.edges
    .flatMap(({ requirement, target }) => (target && !requirement.test ? [target] : []))
    .sort((a, b) => compareText(a.name, b.name));
}

/** `nodes`, each after those that it depends on. Nodes on a loop stay together. */
export function dependencyOrder<Node>(nodes: readonly Node[], dependenciesOf: Successors<Node>): Node[] {
  const members = new Set(nodes);
  const within = (node: Node): Node[] => dependenciesOf(node).filter((other) => members.has(other));
  // toposort refuses loops, so it gets whole components as its nodes.
  const components = stronglyConnected(nodes, within);
  const componentOf = new Map(components.flatMap((component) => component.map((node) => [node, component] as const)));
  const edges = components.flatMap((component) =>
    component
      .flatMap(within)
      .map((dependency): [Node[], Node[]] => [component, componentOf.get(dependency)!])
      .filter(([from, to]) => from !== to),
  );
  // It also recurses along edges, starting from the last node. With dependencies last, it never goes deep.
  return toposort.array(components.reverse(), edges).reverse().flat();
}

export function buildOrder(modules: readonly ResolvedModule[]): ResolvedModule[] {
  return dependencyOrder(modules, requiredBy);
}

/** Each module after what it requires and, where that makes no loop, after the providers that it uses. */
export function startOrder(
  modules: readonly ResolvedModule[],
  providersOf: Successors<ResolvedModule>,
): ResolvedModule[] {
  const waitsFor = new Map(modules.map((module) => [module, requiredBy(module)]));
  const providers = new Map(
    modules.map((module) => [module, providersOf(module).filter((other) => waitsFor.has(other))]),
  );
  const settled = (module: ResolvedModule): ResolvedModule[] => waitsFor.get(module) ?? [];
  const wished = (module: ResolvedModule): ResolvedModule[] => [...settled(module), ...(providers.get(module) ?? [])];

  for (const component of stronglyConnected(modules, wished)) {
    const members = new Set(component);
    const inComponent = (module: ResolvedModule): ResolvedModule[] =>
      settled(module).filter((other) => members.has(other));
    for (const consumer of component.sort((a, b) => compareText(a.name, b.name))) {
      for (const provider of providers.get(consumer) ?? []) {
        const makesLoop = members.has(provider) && shortestPath(provider, consumer, inComponent);
        if (!makesLoop) settled(consumer).push(provider);
      }
    }
  }
  return dependencyOrder(modules, settled);
}
