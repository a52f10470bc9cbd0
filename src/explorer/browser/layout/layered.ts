import type { Drawing, DrawnNode } from "../../../inspect/portable/index.js";
import { bandsOf } from "../bands.js";
import type { Band } from "../bands.js";
import { labelOf, widthOf } from "./labels.js";
import { fittingScale } from "./layout.js";
import type { Box, Flow, Layout, PlacedEdge, PlacedNode, Size } from "./layout.js";
import { placeRows } from "./placement.js";
import type { Card } from "./placement.js";
import { ranksOf } from "./ranks.js";
import { routesOf } from "./routes.js";

/** At this scale a layout is good enough not to try another. */
const COMFORTABLE_SCALE = 0.85;
/** How much larger a layout has to come out to win over a plainer one. */
const WORTHWHILE_GAIN = 1.12;
/** Each try costs as much as the first. */
const MOST_EDGES_FOR_RETRIES = 150;
/** Between the nodes of a row, and the least and most between rows. */
const GAPS = { down: { node: 18, least: 60, most: 120 }, right: { node: 6, least: 80, most: 220 } };
/** What a row takes of its share of the frame, roughly. */
const ROW_DEPTH = { down: 42, right: 140 };
const BAND = { before: 26, after: 16, side: 18 };

interface Arrangement {
  readonly flow: Flow;
  /** How long a row may be. */
  readonly room: number;
}

/** Dependents above their dependencies. If that comes out wide: left of them, or in rows that wrap. */
export function layOutLayered(drawing: Drawing, frame: Size): Layout {
  let best = layOut(drawing, { flow: "down", room: Infinity }, frame);
  const others: Arrangement[] = [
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

function layOut(drawing: Drawing, { flow, room }: Arrangement, frame: Size): Layout {
  const bands = bandsOf(drawing);
  const cards = new Map(drawing.nodes.map((node) => [node.id, cardOf(node, flow)]));
  const fits = (ids: readonly string[]): boolean =>
    ids.reduce((sum, id) => sum + cards.get(id)!.width + GAPS.down.node, 0) <= room;
  const ranks = ranksOf(bands, drawing.edges, fits);

  // Few rows may stand further apart, which lets their edges fan out.
  const { node, least, most } = GAPS[flow];
  const share = (flow === "down" ? frame.height : frame.width) / new Set(ranks.values()).size;
  const row = Math.min(Math.max(share - ROW_DEPTH[flow], least), most);
  const { nodes, courses } = placeRows({ cards, ranks, edges: drawing.edges, flow, gaps: { node, row } });
  return framed(nodes, routesOf(courses, flow), bands, flow);
}

/** In columns height is scarce, so a version gets no line of its own. */
function cardOf(node: DrawnNode, flow: Flow): Card {
  const full = labelOf(node);
  const label = flow === "right" && node.kind === "module" ? { ...full, detail: undefined } : full;
  const width = Math.max(widthOf(label.scope + label.name, 13), widthOf(label.detail ?? "", 11)) + 20;
  return { node, label, width, height: label.detail ? 42 : 28 };
}

/** Adds the bands, each across the whole drawing, and measures it all. */
function framed(nodes: PlacedNode[], edges: PlacedEdge[], bands: readonly Band[], flow: Flow): Layout {
  const bends = edges.flatMap(({ points, caption }): Box[] => [
    ...points.map((point) => ({ ...point, width: 0, height: 0 })),
    ...(caption ? [{ ...caption, width: widthOf(caption.text, 10.5), height: 12 }] : []),
  ]);
  const all = boundsOf([...nodes, ...bends]);
  const layers = bands.flatMap(({ title, nodes: members }) => {
    if (title === undefined) return [];
    const own = boundsOf(nodes.filter(({ node }) => members.includes(node)));
    const [across, down] = flow === "down" ? [all, own] : [own, all];
    const y = down.y - (BAND.before - BAND.after) / 2;
    const [width, height] = [across.width + 2 * BAND.side, down.height + BAND.before + BAND.after];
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
