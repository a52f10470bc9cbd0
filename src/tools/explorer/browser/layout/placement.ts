// Lets dagre order each row for few crossings, place its nodes, and find the gaps that long edges pass through.
import { Graph, layout as runDagre } from "@dagrejs/dagre";
import { reach } from "../../../inspect/portable/index.js";
import type { DrawnEdge } from "../../../inspect/portable/index.js";
import { captionOf, widthOf } from "./labels.js";
import type { Box, Flow, PlacedNode, Point, Size } from "./layout.js";
import type { Course } from "./routes.js";

export type Card = Omit<PlacedNode, keyof Point>;

export type Gaps = Readonly<Record<"node" | "edge" | "row", number>>;

/** The corner that nodes are packed towards. Without one they are centred, which is calmer but often wider. */
export type Alignment = "UL" | "UR" | "DL" | "DR";

interface Rows {
  readonly cards: ReadonlyMap<string, Card>;
  readonly ranks: ReadonlyMap<string, number>;
  readonly edges: readonly DrawnEdge[];
  readonly flow: Flow;
  readonly gaps: Gaps;
  readonly align?: Alignment;
}

export function placeRows({ cards, ranks, edges, flow, gaps, align }: Rows): {
  nodes: PlacedNode[];
  courses: Course[];
} {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({
    rankdir: flow === "down" ? "TB" : "LR",
    nodesep: gaps.node,
    ranksep: gaps.row,
    edgesep: gaps.edge,
    align,
  });
  // dagre keeps its keys in plain objects, where a module named "constructor" would do harm.
  const keys = new Map([...cards.keys()].map((id, index) => [id, `node${index}`]));
  for (const [id, { width, height }] of cards) graph.setNode(keys.get(id)!, { width, height });

  // With each edge as long as our rows make it, dagre finds the same rows.
  const links = edges.map((edge, index) => {
    const span = ranks.get(edge.to)! - ranks.get(edge.from)!;
    const [upper, lower] = span < 0 ? [edge.to, edge.from] : [edge.from, edge.to];
    const key = { v: keys.get(upper)!, w: keys.get(lower)!, name: `edge${index}` };
    const text = captionOf(edge);
    graph.setEdge(key, { ...roomFor(text), labelpos: "c", minlen: Math.abs(span) || 1 });
    return { edge, key, text, span };
  });
  // Parts that no edge joins hang from one unseen node, or each would start in the first row.
  const parts = oneNodeOfEachPart(edges, ranks);
  for (const id of parts.some((each) => ranks.get(each)! > 0) ? parts : []) {
    graph.setNode("anchor", { width: 0, height: 0 });
    graph.setEdge("anchor", keys.get(id)!, { minlen: ranks.get(id)! + 1 });
  }
  runDagre(graph);

  const nodes = new Map<string, PlacedNode>();
  const rowSizes = new Map<number, Size>();
  for (const [id, card] of cards) {
    const { x, y } = graph.node(keys.get(id)!) as Point;
    nodes.set(id, { ...card, x, y });
    const { width = 0, height = 0 } = rowSizes.get(ranks.get(id)!) ?? {};
    rowSizes.set(ranks.get(id)!, { width: Math.max(width, card.width), height: Math.max(height, card.height) });
  }

  const along = flow === "down" ? "y" : "x";
  const captionLines = new Set(links.flatMap(({ key, text }) => (text ? (graph.edge(key) as Point)[along] : [])));
  const courses = links.map(({ edge, key, text, span }): Course => {
    const { points, x, y } = graph.edge(key) as Point & { points: Point[] };
    const caption = text === undefined ? undefined : { text, x, y };
    const top = Math.min(ranks.get(edge.from)!, ranks.get(edge.to)!);
    // Its points alternate between rows and the spaces between them. The latter matter only beside captions.
    const via = (span === 0 ? [] : points.slice(1, -1)).flatMap((point, index): Box | [] => {
      if (index % 2 === 1) return { ...point, ...rowSizes.get(top + (index + 1) / 2)! };
      return captionLines.has(point[along]) ? { ...point, ...roomFor(text) } : [];
    });
    return { edge, from: nodes.get(edge.from)!, to: nodes.get(edge.to)!, via: span < 0 ? via.reverse() : via, caption };
  });
  return { nodes: [...nodes.values()], courses };
}

function roomFor(caption: string | undefined): Size {
  return caption === undefined ? { width: 0, height: 0 } : { width: widthOf(caption, 10.5), height: 12 };
}

/** The highest node of each connected part. */
function oneNodeOfEachPart(edges: readonly DrawnEdge[], ranks: ReadonlyMap<string, number>): string[] {
  const bothWays = edges.flatMap((edge): DrawnEdge[] => [edge, { ...edge, from: edge.to, to: edge.from }]);
  const unreached = new Set(ranks.keys());
  const highest: string[] = [];
  for (const id of unreached) {
    highest.push(id);
    for (const member of reach(bothWays, [id], "dependencies").keys()) unreached.delete(member);
  }
  return highest;
}
