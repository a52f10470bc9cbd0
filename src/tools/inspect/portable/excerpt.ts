import { isRequirement } from "./drawing.js";
import type { Drawing, DrawnEdge } from "./drawing.js";

/** The nodes within `depth` edges of `starts`, each with its distance. */
export function reach(
  edges: readonly DrawnEdge[],
  starts: readonly string[],
  direction: "dependencies" | "dependents",
  depth = Infinity,
): Map<string, number> {
  const neighbours = new Map<string, string[]>();
  for (const { from, to } of edges) {
    const [near, far] = direction === "dependencies" ? [from, to] : [to, from];
    if (!neighbours.get(near)?.push(far)) neighbours.set(near, [far]);
  }
  const distances = new Map(starts.map((id) => [id, 0]));
  for (const [id, distance] of distances) {
    if (distance >= depth) break;
    for (const next of neighbours.get(id) ?? []) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return distances;
}

/** `focus`, what it depends on and what depends on it, up to `depth` edges away. */
export function excerptAround(drawing: Drawing, focus: readonly string[], depth: number): Drawing {
  const below = reach(drawing.edges, focus, "dependencies", depth);
  const above = reach(drawing.edges, focus, "dependents", depth);
  return { ...restricted(drawing, (id) => below.has(id) || above.has(id)), focus };
}

/** The nodes that nothing depends on, and what lies up to `depth` edges below them. */
export function excerptFromTop(drawing: Drawing, depth: number): Drawing {
  const { nodes, edges } = drawing;
  const dependedOn = new Set(edges.map(({ to }) => to));
  const tops = nodes.map(({ id }) => id).filter((id) => !dependedOn.has(id));
  // A loop that nothing leads into has no such node: its last in build order stands for it.
  let covered = reach(edges, tops, "dependencies");
  for (const { id } of nodes.toReversed()) {
    if (covered.has(id)) continue;
    tops.push(id);
    covered = reach(edges, tops, "dependencies");
  }
  const kept = reach(edges, tops, "dependencies", depth);
  return restricted(drawing, (id) => kept.has(id));
}

function restricted(drawing: Drawing, keeps: (id: string) => boolean): Drawing {
  const nodes = drawing.nodes.filter(({ id }) => keeps(id));
  const layers = new Set(nodes.map(({ layer }) => layer));
  return {
    layers: drawing.layers.filter(({ name }) => layers.has(name)),
    nodes,
    edges: drawing.edges.filter(({ from, to }) => keeps(from) && keeps(to)),
  };
}

/** The transitive reduction: drops each sound, plain requirement that a longer chain of requirements also gives. */
export function withoutImpliedEdges(drawing: Drawing): Drawing {
  const places = new Map(drawing.nodes.map(({ id }, index) => [id, index]));
  const required = new Map(drawing.nodes.map(({ id }): [string, string[]] => [id, []]));
  // Following build order leaves loops out, where each edge would excuse another.
  for (const edge of drawing.edges) {
    if (isRequirement(edge) && places.get(edge.from)! > places.get(edge.to)!) required.get(edge.from)!.push(edge.to);
  }
  const indirect = new Map<string, ReadonlySet<string>>();
  for (const [id, targets] of required) {
    indirect.set(id, new Set(targets.flatMap((target) => [...required.get(target)!, ...indirect.get(target)!])));
  }
  const isImplied = ({ from, to, kind, problems }: DrawnEdge): boolean =>
    kind === "plain" && problems.length === 0 && indirect.get(from)!.has(to);
  return { ...drawing, edges: drawing.edges.filter((edge) => !isImplied(edge)) };
}
