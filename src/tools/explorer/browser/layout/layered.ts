import type { Drawing, DrawnNode } from "../../../inspect/portable/index.js";
import { bandsOf } from "../bands.js";
import type { Band } from "../bands.js";
import { commonScope, labelOf, widthOf } from "./labels.js";
import { fittingScale } from "./layout.js";
import type { Box, Flow, Layout, PlacedEdge, PlacedNode, Size } from "./layout.js";
import { placeRows } from "./placement.js";
import type { Alignment, Card, Gaps } from "./placement.js";
import { ranksOf } from "./ranks.js";
import { routesOf } from "./routes.js";

/** At this scale a layout is good enough not to try another. */
const COMFORTABLE_SCALE = 0.85;
/** How much larger a layout has to come out to win over a plainer one. */
const WORTHWHILE_GAIN = 1.12;
/** Each try costs as much as the first. */
const MOST_EDGES_FOR_RETRIES = 150;
const MOST_EDGES_FOR_ALIGNING = 40;
const ALIGNMENTS: readonly Alignment[] = ["UL", "UR", "DL", "DR"];
/** The least and the most room between the nodes of a row, and between rows. */
const GAPS = { down: { node: [18, 56], row: [60, 120] }, right: { node: [6, 24], row: [80, 220] } } as const;
/** Rows are seldom aligned and edges pass between nodes, so the drawing comes out wider than its widest row. */
const SHARE_OF_A_ROW = 0.5;
const MOST_NODES_WITH_SCOPE = 16;
const BAND = { before: 26, after: 16, side: 18, widestSide: 80 };

interface Arrangement {
  readonly flow: Flow;
  /** How long a row may be. */
  readonly room: number;
  readonly align?: Alignment;
}

/** Dependents above their dependencies. If that comes out wide: packed to one side, left of them, or in rows that wrap. */
export function layOutLayered(drawing: Drawing, frame: Size): Layout {
  let best = layOut(drawing, { flow: "down", room: Infinity }, frame);
  const others: Arrangement[] = [
    ...(drawing.edges.length > MOST_EDGES_FOR_ALIGNING ? [] : ALIGNMENTS).map((align): Arrangement => ({
      flow: "down",
      room: Infinity,
      align,
    })),
    { flow: "right", room: Infinity },
    { flow: "down", room: frame.width },
  ];
  for (const arrangement of drawing.edges.length > MOST_EDGES_FOR_RETRIES ? [] : others) {
    const scale = fittingScale(best, frame);
    if (scale >= COMFORTABLE_SCALE) break;
    const other = layOut(drawing, arrangement, frame);
    if (fittingScale(other, frame) > scale * WORTHWHILE_GAIN) best = other;
  }
  return best;
}

function layOut(drawing: Drawing, { flow, room, align }: Arrangement, frame: Size): Layout {
  const bands = bandsOf(drawing);
  const omittedScope = drawing.nodes.length > MOST_NODES_WITH_SCOPE ? commonScope(drawing.nodes) : undefined;
  const cards = new Map(drawing.nodes.map((node) => [node.id, cardOf(node, flow, omittedScope)]));
  const fits = (ids: readonly string[]): boolean =>
    ids.reduce((sum, id) => sum + cards.get(id)!.width + GAPS.down.node[0], 0) <= room;
  const ranks = ranksOf(bands, drawing.edges, fits);

  const gaps = gapsFor(cards, ranks, flow, frame);
  const { nodes, courses } = placeRows({ cards, ranks, edges: drawing.edges, flow, gaps, align });
  return framed(nodes, routesOf(courses, flow), bands, flow, frame);
}

/** A small graph spreads out over the frame, which lets its edges fan out. */
function gapsFor(cards: ReadonlyMap<string, Card>, ranks: ReadonlyMap<string, number>, flow: Flow, frame: Size): Gaps {
  const [across, along] = flow === "down" ? (["width", "height"] as const) : (["height", "width"] as const);
  const rows: Card[][] = [];
  for (const [id, rank] of ranks) (rows[rank] ??= []).push(cards.get(id)!);
  const spare = (room: number, sizes: readonly number[]): number =>
    (room - sizes.reduce((sum, size) => sum + size, 0)) / sizes.length;
  const within = (gap: number, [least, most]: readonly [number, number]): number =>
    Math.min(Math.max(gap, least), most);

  const depths = rows.map((row) => Math.max(...row.map((card) => card[along])));
  const spares = rows.map((row) =>
    spare(
      frame[across] * SHARE_OF_A_ROW,
      row.map((card) => card[across]),
    ),
  );
  const node = within(Math.min(...spares), GAPS[flow].node);
  return { node, edge: Math.max(node / 2, 12), row: within(spare(frame[along], depths), GAPS[flow].row) };
}

/** In columns height is scarce, so a version gets no line of its own. */
function cardOf(node: DrawnNode, flow: Flow, omittedScope: string | undefined): Card {
  const full = labelOf(node, omittedScope);
  const label = flow === "right" && node.kind === "module" ? { ...full, detail: undefined } : full;
  const [large, small] = node.kind === "group" ? [15, 12] : [13, 11];
  const width = Math.max(widthOf(label.scope + label.name, large), widthOf(label.detail ?? "", small)) + 20;
  return { node, label, width, height: node.kind === "group" ? 48 : label.detail ? 42 : 28 };
}

/** Adds the bands, each across the whole drawing, and measures it all. */
function framed(nodes: PlacedNode[], edges: PlacedEdge[], bands: readonly Band[], flow: Flow, frame: Size): Layout {
  const bends = edges.flatMap(({ points, caption }): Box[] => [
    ...points.map((point) => ({ ...point, width: 0, height: 0 })),
    ...(caption ? [{ ...caption, width: widthOf(caption.text, 10.5), height: 12 }] : []),
  ]);
  const all = boundsOf([...nodes, ...bends]);
  // Where the frame has width to spare, bands take some, which keeps their titles clear of the edges.
  const spare = flow === "down" ? ((all.height * frame.width) / frame.height - all.width) / 2 : 0;
  const side = Math.min(Math.max(spare, BAND.side), BAND.widestSide);
  const layers = bands.flatMap(({ title, nodes: members }) => {
    if (title === undefined) return [];
    const own = boundsOf(nodes.filter(({ node }) => members.includes(node)));
    const [across, down] = flow === "down" ? [all, own] : [own, all];
    const y = down.y - (BAND.before - BAND.after) / 2;
    const [width, height] = [across.width + 2 * side, down.height + BAND.before + BAND.after];
    return { name: title, x: across.x, y, width, height };
  });
  return { ...boundsOf([all, ...layers]), nodes, edges, layers, levels: [] };
}

function boundsOf(boxes: readonly Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, right] = [Math.min(left, x - width / 2), Math.max(right, x + width / 2)];
    [top, bottom] = [Math.min(top, y - height / 2), Math.max(bottom, y + height / 2)];
  }
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}
