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

/** Those of `requiredBy` that it can't run without. */
export function neededBy(module: ResolvedModule): ResolvedModule[] {
  return requiredBy(module).filter(({ name }) => !module.readEdge(name)!.requirement.static);
}

/** What each module comes after. A static requirement that closes a loop gives way to the others on that loop. */
function predecessorsOf(modules: readonly ResolvedModule[]): Map<ResolvedModule, ResolvedModule[]> {
  const predecessors = new Map<ResolvedModule, ResolvedModule[]>();
  for (const component of stronglyConnected(modules, requiredBy)) {
    const members = new Set(component);
    for (const module of component) {
      const needed = members.size > 1 ? neededBy(module) : [];
      predecessors.set(
        module,
        requiredBy(module).filter((other) => !members.has(other) || needed.includes(other)),
      );
    }
  }
  return new Map(modules.map((module) => [module, predecessors.get(module)!]));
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

/** `isCut` names requirements to leave aside, so that modules in a tangle get an order too. */
export function buildOrder(
  modules: readonly ResolvedModule[],
  isCut: (from: ResolvedModule, to: ResolvedModule) => boolean = () => false,
): ResolvedModule[] {
  const predecessors = predecessorsOf(modules);
  return dependencyOrder(modules, (module) => predecessors.get(module)!.filter((to) => !isCut(module, to)));
}

/** Each module after what it requires and, where that makes no loop, after the providers that it uses. */
export function startOrder(
  modules: readonly ResolvedModule[],
  providersOf: Successors<ResolvedModule>,
): ResolvedModule[] {
  const waitsFor = predecessorsOf(modules);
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
