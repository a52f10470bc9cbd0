// What the Groups view draws: all groups, one of them opened, or the edge between two of them opened.
import { collapse, hasError, idOfGroup, withoutImpliedEdges } from "../../inspect/portable/index.js";
import type { Drawing, DrawnEdge, DrawnNode, Group } from "../../inspect/portable/index.js";

/** What is opened: a group, or with `target` the edge from it to another. */
export interface Opened {
  readonly group: Group | undefined;
  readonly target: Group | undefined;
}

/** A count below this is light, however low the others are. */
const HEAVY = 10;

const SIDES = { above: "groups that depend on it", below: "groups that it depends on" };

export function groupScene(whole: Drawing, groups: readonly Group[], { group, target }: Opened): Drawing {
  if (!group) return collapse(whole, groups);
  return target ? openedEdge(whole, group, target) : openedGroup(whole, groups, group);
}

/**
 * Leaves out implied edges, those with the lowest counts first, until at most `most` edges are left. Those that carry
 * much stay, and so do those with a fault that is about the edge as a whole.
 */
export function withoutLightImpliedEdges(drawing: Drawing, most: number): Drawing {
  const isMarked = (edge: DrawnEdge): boolean =>
    hasError(edge) || edge.problems.some(({ code }) => code === "cycle" || code === "forbidden");
  const plain = drawing.edges.map((edge) => (isMarked(edge) ? edge : { ...edge, problems: [] }));
  const needed = new Set(withoutImpliedEdges({ ...drawing, edges: plain }).edges);
  const countOf = ({ count = 1 }: DrawnEdge): number => count;
  const heavy = Math.max(HEAVY, ...drawing.edges.map((edge) => countOf(edge) / 4));
  const implied = drawing.edges.filter((edge, index) => !needed.has(plain[index]!) && countOf(edge) < heavy);
  const hidden = new Set(implied.sort((a, b) => countOf(a) - countOf(b)).slice(0, drawing.edges.length - most));
  return { ...drawing, edges: drawing.edges.filter((edge) => !hidden.has(edge)) };
}

/** The edges from modules of one group to modules of another. */
export function edgesBetween({ edges }: Drawing, group: Group, target: Group): DrawnEdge[] {
  const [sources, targets] = [group, target].map(({ nodes }) => new Set(nodes.map(({ id }) => id)));
  return edges.filter(({ from, to }) => sources!.has(from) && targets!.has(to));
}

/** The counted edges that lead to a group and from it, the highest count first. */
export function edgesOfGroup(whole: Drawing, groups: readonly Group[], { name }: Group): DrawnEdge[] {
  const id = idOfGroup(name);
  return collapse(whole, groups)
    .edges.filter(({ from, to }) => from === id || to === id)
    .sort((a, b) => b.count! - a.count!);
}

/** Its modules in a band of their own, between the groups that they have edges with. */
function openedGroup(whole: Drawing, groups: readonly Group[], group: Group): Drawing {
  const members = new Set(group.nodes.map(({ id }) => id));
  const touching = whole.edges.filter(({ from, to }) => members.has(from) || members.has(to));
  const others = groups.filter((other) => other !== group);
  const { nodes, edges } = collapse({ ...whole, edges: touching }, others);
  // A group with edges both ways goes on the side where it has more.
  const balance = new Map<string, number>();
  for (const { from, to, count = 0 } of edges) {
    if (!members.has(from)) balance.set(from, (balance.get(from) ?? 0) + count);
    if (!members.has(to)) balance.set(to, (balance.get(to) ?? 0) - count);
  }
  const neighbours = nodes.flatMap((node) =>
    balance.has(node.id) ? { ...node, layer: SIDES[balance.get(node.id)! > 0 ? "above" : "below"] } : [],
  );
  return {
    layers: [SIDES.below, group.name, SIDES.above].map((name) => ({ name, parents: [] })),
    // In build order.
    nodes: [
      ...neighbours.filter(({ layer }) => layer === SIDES.below),
      ...inBand(group, group.nodes),
      ...neighbours.filter(({ layer }) => layer === SIDES.above),
    ],
    edges,
  };
}

function openedEdge(whole: Drawing, group: Group, target: Group): Drawing {
  const edges = edgesBetween(whole, group, target);
  const ends = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const involved = (each: Group): DrawnNode[] =>
    inBand(
      each,
      each.nodes.filter(({ id }) => ends.has(id)),
    );
  return {
    layers: [target, group].map(({ name }) => ({ name, parents: [] })),
    nodes: [...involved(target), ...involved(group)],
    edges,
  };
}

/** The band's title says how the names start, so the nodes say only the rest. */
function inBand({ name: layer, nodes: all }: Group, nodes: readonly DrawnNode[]): DrawnNode[] {
  const start = sharedStart(all.map(({ name }) => name));
  // A scope goes without a trace, as it does in every crowded diagram.
  const mark = start.endsWith("-") ? "…" : "";
  return nodes.map((node) => ({
    ...node,
    layer,
    name: all.length > 2 ? mark + node.name.slice(start.length) : node.name,
    version: undefined,
  }));
}

/** The whole words that all names start with. */
function sharedStart(names: readonly string[]): string {
  let start = names[0]!;
  while (start !== "" && !(/[-/]$/.test(start) && names.every((name) => name.startsWith(start)))) {
    start = start.slice(0, -1);
  }
  return start;
}
