import { isRequirement } from "./drawing.js";
import type { Drawing, DrawnEdge, DrawnNode, EdgeKind } from "./drawing.js";
import { reach } from "./excerpt.js";
import type { Group } from "./grouping.js";

/** No module's name starts with a bracket. */
export const idOfGroup = (name: string): string => `[${name}]`;

/**
 * The drawing with each of `groups` as one node. The edges between two groups, or a group and a module, become one
 * edge with a count, and those within a group are left out.
 */
export function collapse(drawing: Drawing, groups: readonly Group[]): Drawing {
  const groupOf = new Map(groups.flatMap(({ name, nodes }) => nodes.map(({ id }) => [id, idOfGroup(name)] as const)));
  const single: DrawnEdge[] = [];
  const bundles = new Map<string, DrawnEdge[]>();
  const endsOf = ({ from, to }: DrawnEdge): [string, string] => [groupOf.get(from) ?? from, groupOf.get(to) ?? to];
  for (const edge of drawing.edges) {
    const [from, to] = endsOf(edge);
    if (from === edge.from && to === edge.to) single.push(edge);
    else if (from !== to) {
      const key = JSON.stringify([from, to, edge.kind === "service"]);
      if (!bundles.get(key)?.push(edge)) bundles.set(key, [edge]);
    }
  }
  const counted = [...bundles.values()].map((edges): DrawnEdge => {
    const [from, to] = endsOf(edges[0]!);
    const problems = [...new Set(edges.flatMap((edge) => edge.problems))];
    return { from, to, kind: kindOf(edges), count: edges.length, problems };
  });
  const nodes = groups.map(({ name, nodes: members }): DrawnNode => ({
    id: idOfGroup(name),
    kind: "group",
    name,
    members: members.map(({ id }) => id),
    problems: members.flatMap(({ problems }) => problems),
  }));
  const kept = drawing.nodes.filter(({ id }) => !groupOf.has(id));
  return {
    layers: drawing.layers.filter(({ name }) => kept.some(({ layer }) => layer === name)),
    nodes: [...inBuildOrder(nodes, counted), ...kept],
    edges: [...single, ...counted],
    focus: drawing.focus && [...new Set(drawing.focus.map((id) => groupOf.get(id) ?? id))],
  };
}

function kindOf(edges: readonly DrawnEdge[]): EdgeKind {
  const { kind } = edges[0]!;
  if (edges.every((edge) => edge.kind === kind)) return kind;
  return edges.some(isRequirement) ? "plain" : "import";
}

/** Groups often lead to each other although their modules form no loop. The highest counts decide, and then faults. */
function inBuildOrder(nodes: readonly DrawnNode[], edges: readonly DrawnEdge[]): DrawnNode[] {
  const settled: DrawnEdge[] = [];
  const weightOf = ({ count = 0, problems }: DrawnEdge): number =>
    problems.some(({ code }) => code === "cycle" || code === "forbidden") ? count - 0.5 : count;
  for (const edge of edges.filter(isRequirement).sort((a, b) => weightOf(b) - weightOf(a))) {
    if (!reach(settled, [edge.to], "dependencies").has(edge.from)) settled.push(edge);
  }
  // With no loop left, a node reaches more than any that it leads to.
  const reached = new Map(nodes.map(({ id }) => [id, reach(settled, [id], "dependencies").size]));
  return nodes.toSorted((a, b) => reached.get(a.id)! - reached.get(b.id)!);
}
