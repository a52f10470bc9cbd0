import { compareText, diagnostic } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { shortestPath, stronglyConnected } from "./digraph.js";
import { inDescriptor } from "./faults.js";
import { neededBy, requiredBy } from "./order.js";
import type { ResolvedModule } from "./resolved-module.js";

type Edge = readonly [from: ResolvedModule, to: ResolvedModule];

/** Finding each loop costs a search, and a tangle can have a loop for every edge. */
const MOST_LOOPS_IN_A_TANGLE = 50;

/** The hint of each refused import searches the graph. */
const loopEdges = new WeakMap<ResolvedModule, readonly ResolvedModule[]>();

/** The modules that `module` requires in a way that must not lead back to it. */
export function loopEdgesOf(module: ResolvedModule): readonly ResolvedModule[] {
  let edges = loopEdges.get(module);
  if (!edges) {
    edges = module.configuration.constraints.allowsStaticLoops ? neededBy(module) : requiredBy(module);
    loopEdges.set(module, edges);
  }
  return edges;
}

/** The largest groups of modules whose requirements all lead to each other, each sorted by name. */
export function tanglesAmong(modules: readonly ResolvedModule[]): ResolvedModule[][] {
  const inLayer = (module: ResolvedModule): ResolvedModule[] =>
    loopEdgesOf(module).filter((target) => target.configuration === module.configuration);
  return stronglyConnected(modules, inLayer)
    .filter(
      ([first, second]) =>
        second ?? first!.edges.some(({ target, requirement }) => target === first && !requirement.test),
    )
    .map((tangle) => tangle.sort((a, b) => compareText(a.name, b.name)));
}

/** Reports loops until every requirement that lies on one has been shown. */
export function cycleFaults(modules: readonly ResolvedModule[]): Diagnostic[] {
  return tanglesAmong(modules).flatMap(loopsIn);
}

function loopsIn(tangle: readonly ResolvedModule[]): Diagnostic[] {
  const members = new Set(tangle);
  const successors = new Map(tangle.map((module) => [module, loopEdgesOf(module).filter((to) => members.has(to))]));
  const keyOf = ([from, to]: Edge): string => `${from.name} ${to.name}`;
  const unshown = new Map<string, Edge>();
  for (const [from, targets] of successors) for (const to of targets) unshown.set(keyOf([from, to]), [from, to]);

  const faults: Diagnostic[] = [];
  for (const [from, to] of unshown.values()) {
    const loop = [from, ...shortestPath(to, from, (module) => successors.get(module)!)!];
    const edges = loop.slice(1).map((module, index): Edge => [loop[index]!, module]);
    for (const edge of edges) unshown.delete(keyOf(edge));
    const others = faults.length + 1 === MOST_LOOPS_IN_A_TANGLE ? [...unshown.values()] : [];
    faults.push(cycleFault(edges, others));
    if (others.length > 0) break;
  }
  return faults;
}

function cycleFault(loop: readonly Edge[], others: readonly Edge[]): Diagnostic {
  const [from, to] = loop[0]!;
  const names = [from.name, ...loop.map(([, module]) => module.name)].join(" -> ");
  const more = others.length > 0 ? `; ${others.length} more requirements lie on further loops among these modules` : "";
  const index = from.edges.findIndex(({ target }) => target === to);
  return diagnostic("cycle", {
    message: `requirements form a loop: ${names}${more}`,
    hint:
      from === to
        ? `remove ${from.name} from its own requires: a module always reads itself`
        : "remove one of them: move what the modules share into a new one, or turn one edge into a service",
    ...inDescriptor(from.reference, ["requires", index], to.name),
    edges: [...loop, ...others].map(([a, b]) => [a.name, b.name]),
  });
}
