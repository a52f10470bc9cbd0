import { Graph, layout as runDagre } from "@dagrejs/dagre";
import { reach } from "../../../inspect/portable/index.js";
import type { Drawing, DrawnEdge } from "../../../inspect/portable/index.js";
import { isRequirement } from "../scene.js";
import { captionOf, labelOf, shortened, widthOf } from "./labels.js";
import { fittingScale } from "./layout.js";
import type { Box, Layout, PlacedEdge, Point, Size } from "./layout.js";

/** Below this scale it is worth trying the other direction. */
const COMFORTABLE_SCALE = 0.75;
/** Trying it doubles the wait. */
const MOST_EDGES_FOR_A_RETRY = 200;

/** Dependents above their dependencies; or left of them, where that fits `frame` much better. */
export function layOutLayered(drawing: Drawing, frame: Size): Layout {
  const downward = layOut(drawing, "TB");
  const scale = fittingScale(downward, frame);
  if (scale >= COMFORTABLE_SCALE || drawing.edges.length > MOST_EDGES_FOR_A_RETRY) return downward;
  const rightward = layOut(drawing, "LR");
  return fittingScale(rightward, frame) > scale * 1.15 ? rightward : downward;
}

function layOut(drawing: Drawing, rankdir: "TB" | "LR"): Layout {
  const graph = new Graph({ multigraph: true, compound: true });
  const gaps = rankdir === "TB" ? { nodesep: 26, ranksep: 46 } : { nodesep: 10, ranksep: 70 };
  graph.setGraph({ rankdir, ...gaps, edgesep: 14, marginx: 12, marginy: 20 });

  // dagre keeps its keys in plain objects, where a module named "constructor" would do harm.
  const keys = new Map(drawing.nodes.map(({ id }, index) => [id, `node${index}`]));
  const layers = drawing.layers.length > 1 ? [...new Set(drawing.nodes.flatMap(({ layer }) => layer ?? []))] : [];
  for (const index of layers.keys()) graph.setNode(`layer${index}`, {});
  const nodes = drawing.nodes.map((node) => {
    const label = labelOf(node);
    const group = layers.indexOf(node.layer!);
    const isAlone = group >= 0 && drawing.nodes.every((other) => other === node || other.layer !== node.layer);
    const width = Math.max(
      widthOf(label.scope + label.name, 13) + 26,
      widthOf(label.detail ?? "", 11) + 26,
      // The layer's title has to fit above it.
      isAlone ? widthOf(shortened(node.layer!), 11) - 8 : 0,
    );
    graph.setNode(keys.get(node.id)!, { width, height: label.detail ? 42 : 32 });
    if (group >= 0) graph.setParent(keys.get(node.id)!, `layer${group}`);
    return { node, label };
  });

  const upward = upwardEdges(drawing);
  const routes = drawing.edges.map((edge, index) => {
    const [v, w] = (upward.has(edge) ? [edge.to, edge.from] : [edge.from, edge.to]).map((id) => keys.get(id)!);
    const text = captionOf(edge);
    const key = { v: v!, w: w!, name: `edge${index}` };
    const room = text === undefined ? {} : { width: widthOf(text, 10.5) + 4, height: 14, labelpos: "c" };
    graph.setEdge(key, { ...room, weight: isRequirement(edge) ? 2 : 1 });
    return { edge, key, text };
  });
  runDagre(graph);

  const boxOf = (key: string): Box => {
    const { x, y, width, height } = graph.node(key) as Box;
    return { x, y, width, height };
  };
  const { width, height } = graph.graph() as Size;
  return {
    width,
    height,
    nodes: nodes.map((placed) => ({ ...placed, ...boxOf(keys.get(placed.node.id)!) })),
    edges: routes.map(({ edge, key, text }): PlacedEdge => {
      const { points, x, y } = graph.edge(key) as Point & { points: Point[] };
      const caption = text === undefined ? undefined : { text, x, y };
      return { edge, points: upward.has(edge) ? points.toReversed() : points, caption };
    }),
    layers: layers.map((name, index) => ({ name, ...boxOf(`layer${index}`) })),
    levels: [],
  };
}

/** The edges to lay out backwards, so that no service or stray import turns a requirement or a layer upside down. */
function upwardEdges({ layers, nodes, edges }: Drawing): Set<DrawnEdge> {
  const depths = new Map(nodes.map(({ id, layer }) => [id, layers.findIndex(({ name }) => name === layer)]));
  const entersDeeperLayer = ({ from, to }: DrawnEdge): boolean =>
    depths.get(from)! >= 0 && depths.get(to)! > depths.get(from)!;
  const upward = new Set(edges.filter(entersDeeperLayer));
  const reversed = (edge: DrawnEdge): DrawnEdge => ({ ...edge, from: edge.to, to: edge.from });

  const settled = edges.flatMap((edge) => (upward.has(edge) ? reversed(edge) : isRequirement(edge) ? edge : []));
  for (const edge of edges) {
    if (isRequirement(edge) || upward.has(edge)) continue;
    const closesLoop = reach(settled, [edge.to], "dependencies").has(edge.from);
    if (closesLoop) upward.add(edge);
    settled.push(closesLoop ? reversed(edge) : edge);
  }
  return upward;
}
