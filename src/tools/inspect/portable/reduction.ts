import { isRequirement } from "./drawing.js";
import type { Drawing, DrawnEdge } from "./drawing.js";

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
