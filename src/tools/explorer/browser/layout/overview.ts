// A map for graphs too large to draw with all their edges: modules as tiles, by layer and by level.
import { idOfGroup, isRequirement } from "../../../inspect/portable/index.js";
import type { Drawing, DrawnEdge } from "../../../inspect/portable/index.js";
import { bandsOf } from "../bands.js";
import type { Band } from "../bands.js";
import { compareNames } from "../catalogue.js";
import { captionOf, commonScope, labelOf, widthOf } from "./labels.js";
import type { Box, Layout, PlacedEdge, PlacedNode, Point, Size } from "./layout.js";
import { routesOf } from "./routes.js";

const TILE = { height: 24, gap: 4, padding: 12, narrowest: 42 };
const STRIPE_PADDING = { least: 4, most: 14 };
/** Between two levels that share a stripe. */
const LEVEL_GAP = 16;
/** Left of a stripe's tiles, for its levels' numbers. */
const GUTTER = 52;
const BAND = { title: 28, padding: 6, gap: 12, gapForEdges: 56 };
const NARROWEST = 480;
/** A map that is too tall gets wider than the frame, up to this many times, and is then shown smaller. */
const MOST_WIDENING = 1.4;

type Tile = Omit<PlacedNode, keyof Point> & { readonly level: number };

/**
 * Every edge has a route, but the diagram shows only a few at a time. `toBand` are counted edges that end at the band
 * of an opened group, which are always shown.
 */
export function layOutOverview(drawing: Drawing, frame: Size, toBand: readonly DrawnEdge[]): Layout {
  const layout = fitted(drawing, frame, toBand.length > 0 ? BAND.gapForEdges : BAND.gap);
  return { ...layout, edges: [...layout.edges, ...toBand.map((edge) => routeToBand(layout, edge, toBand))] };
}

/** Straight, from the tile to the band's border. Where there are several for one tile, they run side by side. */
function routeToBand({ nodes, layers }: Layout, edge: DrawnEdge, all: readonly DrawnEdge[]): PlacedEdge {
  const boxOf = (id: string): Box =>
    nodes.find(({ node }) => node.id === id) ?? layers.find(({ name }) => idOfGroup(name) === id)!;
  const [from, to] = [boxOf(edge.from), boxOf(edge.to)];
  const [tile, band] = from.width <= to.width ? [from, to] : [to, from];
  const siblings = all.filter((other) => boxOf(other.from) === tile || boxOf(other.to) === tile);
  const x = tile.x + ((siblings.indexOf(edge) + 1) / (siblings.length + 1) - 0.5) * tile.width;
  const sense = Math.sign(band.y - tile.y);
  const border = band.y - (sense * band.height) / 2;
  const points = [tile.y + (sense * tile.height) / 2, border].map((y) => ({ x, y }));
  const caption = { x, y: border - (sense * BAND.gapForEdges) / 2, text: captionOf(edge)! };
  return {
    edge,
    flow: "down",
    points: from === tile ? points : points.reverse(),
    caption,
    isToBand: true,
  };
}

function fitted(drawing: Drawing, frame: Size, bandGap: number): Layout {
  const layOut = (width: number, joinsLevels: boolean, padding: number): Layout =>
    stacked(drawing, width, { joinsLevels, padding, bandGap });
  const width = Math.max(frame.width, NARROWEST);
  const { least, most } = STRIPE_PADDING;
  const joinsLevels = layOut(width, false, least).height > frame.height;
  const tight = layOut(width, joinsLevels, least);
  if (tight.height > frame.height) {
    return layOut(width * Math.min(Math.sqrt(tight.height / frame.height), MOST_WIDENING), true, least);
  }
  // Height to spare goes between the stripes, where the edges run.
  const spare = (frame.height - tight.height) / (2 * tight.levels.length);
  return layOut(width, joinsLevels, Math.min(least + spare, most));
}

interface Spacing {
  /** Saves height by letting short levels share a stripe. */
  readonly joinsLevels: boolean;
  readonly padding: number;
  readonly bandGap: number;
}

function stacked(drawing: Drawing, width: number, { joinsLevels, padding, bandGap }: Spacing): Layout {
  const scope = commonScope(drawing.nodes);
  const room = width - GUTTER - 2 * BAND.padding;
  const nodes: PlacedNode[] = [];
  const layers: Layout["layers"][number][] = [];
  const levels: Layout["levels"][number][] = [];
  const across = (top: number, bottom: number, inset: number): Box => ({
    x: width / 2,
    y: (top + bottom) / 2,
    width: width - 2 * inset,
    height: bottom - top,
  });

  let y = 0;
  for (const band of bandsOf(drawing)) {
    const bandTop = y;
    if (band.title !== undefined) y += BAND.title;
    for (const [index, stripe] of stripesOf(tilesOf(band, drawing.edges, scope), joinsLevels ? room : 0).entries()) {
      const stripeTop = y;
      y += padding;
      for (const row of wrapped(stripe, room)) {
        const middle = y + TILE.height / 2;
        nodes.push(...placedInRow(row).map((tile) => ({ ...tile, x: tile.x + GUTTER, y: middle })));
        y += TILE.height + TILE.gap;
      }
      y += padding - TILE.gap;
      const range = [...new Set([stripe[0]!.level, stripe.at(-1)!.level])].join("–");
      // Where all of a band is on one level, the number says nothing.
      const text = index === 0 && range === "0" ? "" : range;
      levels.push({ ...across(stripeTop, y, BAND.padding), text, isShaded: index % 2 === 0 });
    }
    y += BAND.padding;
    if (band.title !== undefined) layers.push({ ...across(bandTop, y, 0), name: band.title });
    y += bandGap;
  }

  const boxes = new Map(nodes.map((placed) => [placed.node.id, placed]));
  const edges = routesOf(
    drawing.edges.map((edge) => ({ edge, from: boxes.get(edge.from)!, to: boxes.get(edge.to)!, via: [] })),
    "down",
  );
  return { ...across(0, y - bandGap, 0), nodes, edges, layers, levels };
}

/** The highest level first. A module's level is the length of its longest chain of requirements within the band. */
function tilesOf({ nodes }: Band, edges: readonly DrawnEdge[], omittedScope: string | undefined): Tile[] {
  const required = new Map(nodes.map(({ id }): [string, string[]] => [id, []]));
  for (const edge of edges) if (isRequirement(edge)) required.get(edge.from)?.push(edge.to);
  const levels = new Map<string, number>();
  for (const [id, targets] of required) levels.set(id, Math.max(0, ...targets.map((to) => (levels.get(to) ?? -1) + 1)));

  const tiles = nodes.map((node) => {
    const { scope, name } = labelOf(node, omittedScope);
    const width = Math.max(widthOf(scope + name, 12) + TILE.padding, TILE.narrowest);
    return { node, label: { scope, name }, width, height: TILE.height, level: levels.get(node.id)! };
  });
  return tiles.sort((a, b) => b.level - a.level || compareNames(a.node.name, b.node.name));
}

/** A stripe for each level, except that levels share one as long as they fit `room` together. */
function stripesOf(tiles: readonly Tile[], room: number): Tile[][] {
  const levels = [...new Set(tiles.map(({ level }) => level))];
  return packed(
    levels.map((level) => tiles.filter((tile) => tile.level === level)),
    room,
  );
}

function wrapped(tiles: readonly Tile[], room: number): Tile[][] {
  return packed(
    tiles.map((tile) => [tile]),
    room,
  );
}

/** Joins consecutive runs of tiles into rows no wider than `room`. */
function packed(runs: readonly (readonly Tile[])[], room: number): Tile[][] {
  const rows: Tile[][] = [];
  for (const run of runs) {
    const last = placedInRow([...(rows.at(-1) ?? []), ...run]).at(-1)!;
    if (rows.length > 0 && last.x + last.width / 2 <= room) rows.at(-1)!.push(...run);
    else rows.push([...run]);
  }
  return rows;
}

function placedInRow(row: readonly Tile[]): (Tile & { readonly x: number })[] {
  let right = 0;
  return row.map((tile, index) => {
    const gap = index === 0 ? 0 : tile.level === row[index - 1]!.level ? TILE.gap : LEVEL_GAP;
    right += gap + tile.width;
    return { ...tile, x: right - tile.width / 2 };
  });
}
