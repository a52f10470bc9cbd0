// A map for graphs too large to draw with all their edges: modules as tiles, by layer and by level.
import type { Drawing, DrawnEdge, DrawnNode } from "../../../inspect/portable/index.js";
import { compareNames } from "../catalogue.js";
import { isRequirement } from "../scene.js";
import { labelOf, scopeOf, shortened, widthOf } from "./labels.js";
import type { Box, Label, Layout, PlacedEdge, PlacedNode, Point, Size } from "./layout.js";

const TILE = { height: 22, gap: 5, padding: 16, narrowest: 44 };
const LEVEL_PADDING = 4;
/** Room on both sides of a level, for its number. */
const GUTTER = 30;
const LAYER = { title: 28, bottom: 8, gap: 14 };

type Tile = Size & { readonly node: DrawnNode; readonly label: Label };

/** Every edge has a route, but the diagram shows only a few at a time. */
export function layOutOverview(drawing: Drawing, frame: Size): Layout {
  const levels = levelsOf(drawing);
  const scope = commonScope(drawing.nodes);
  const room = Math.max(frame.width, 480);
  const hasTitles = drawing.layers.length > 1;
  const layout = { nodes: [] as PlacedNode[], layers: [] as Layout["layers"][number][], levels: [] as Stripe[] };

  // Layers fill the width like words, the deepest first, so that many small ones share a row.
  const pen = { x: 0, y: 0, right: 0, bottom: 0 };
  for (const name of [...drawing.layers.map((layer) => layer.name).reverse(), undefined]) {
    const tiles = drawing.nodes.filter(({ layer }) => layer === name).map((node) => tileOf(node, scope));
    if (tiles.length === 0) continue;
    const title = hasTitles ? name : undefined;
    const block = blockOf(tiles, levels, room, title);
    if (pen.x > 0 && pen.x + block.width > room) [pen.x, pen.y] = [0, pen.bottom + LAYER.gap];

    const moved = <Part extends Point>(part: Part): Part => ({ ...part, x: part.x + pen.x, y: part.y + pen.y });
    const { width, height } = block;
    layout.nodes.push(...block.nodes.map(moved));
    layout.levels.push(...block.levels.map(moved));
    if (title !== undefined) layout.layers.push(moved({ name: title, x: width / 2, y: height / 2, width, height }));
    pen.right = Math.max(pen.right, pen.x + width);
    pen.bottom = Math.max(pen.bottom, pen.y + height);
    pen.x += width + LAYER.gap;
  }

  const boxes = new Map(layout.nodes.map((placed) => [placed.node.id, placed]));
  const edges = drawing.edges.map((edge) => routeOf(edge, boxes.get(edge.from)!, boxes.get(edge.to)!));
  return { ...layout, edges, width: pen.right, height: pen.bottom };
}

/** A module's level is the length of its longest chain of requirements within its layer. */
function levelsOf({ nodes, edges }: Drawing): Map<string, number> {
  const required = new Map(nodes.map(({ id }): [string, string[]] => [id, []]));
  const layers = new Map(nodes.map(({ id, layer }) => [id, layer]));
  for (const edge of edges) {
    if (isRequirement(edge) && layers.get(edge.from) === layers.get(edge.to)) required.get(edge.from)!.push(edge.to);
  }
  const levels = new Map<string, number>();
  for (const [id, targets] of required) levels.set(id, Math.max(0, ...targets.map((to) => (levels.get(to) ?? -1) + 1)));
  return levels;
}

/** The scope that most names have says nothing, and takes half the room. */
function commonScope(nodes: readonly DrawnNode[]): string | undefined {
  const counts = new Map<string, number>();
  for (const { name } of nodes) counts.set(scopeOf(name), (counts.get(scopeOf(name)) ?? 0) + 1);
  return [...counts].find(([, count]) => count > nodes.length / 2)?.[0];
}

function tileOf(node: DrawnNode, omittedScope: string | undefined): Tile {
  const { scope, name } = labelOf(node);
  const label = { scope: scope === omittedScope ? "" : scope, name };
  const width = Math.max(widthOf(label.scope + name, 12) + TILE.padding, TILE.narrowest);
  return { node, label, width, height: TILE.height };
}

type Stripe = Layout["levels"][number];

/** One layer, with its highest level on top and each level wrapped to fit `room`. */
function blockOf(
  tiles: readonly Tile[],
  levels: ReadonlyMap<string, number>,
  room: number,
  title: string | undefined,
): Size & Pick<Layout, "nodes" | "levels"> {
  const levelOf = ({ node }: Tile): number => levels.get(node.id)!;
  const sorted = tiles.toSorted((a, b) => levelOf(b) - levelOf(a) || compareNames(a.node.name, b.node.name));
  const rowsByLevel = [...new Set(sorted.map(levelOf))].map((level) => {
    const members = sorted.filter((tile) => levelOf(tile) === level);
    return { level, rows: wrapped(members, room - 2 * GUTTER) };
  });
  const widest = Math.max(...rowsByLevel.flatMap(({ rows }) => rows.map(widthOfRow)));
  const width = Math.max(widest + 2 * GUTTER, widthOf(shortened(title ?? ""), 11) + 24);

  const nodes: PlacedNode[] = [];
  const stripes: Stripe[] = [];
  let top = title === undefined ? 0 : LAYER.title;
  for (const { level, rows } of rowsByLevel) {
    const height = rows.length * (TILE.height + TILE.gap) - TILE.gap + 2 * LEVEL_PADDING;
    if (rowsByLevel.length > 1) stripes.push({ level, x: width / 2, y: top + height / 2, width: width - 12, height });
    for (const [index, row] of rows.entries()) {
      const y = top + LEVEL_PADDING + index * (TILE.height + TILE.gap) + TILE.height / 2;
      let left = (width - widthOfRow(row)) / 2;
      for (const tile of row) {
        nodes.push({ ...tile, x: left + tile.width / 2, y });
        left += tile.width + TILE.gap;
      }
    }
    top += height;
  }
  return { nodes, levels: stripes, width, height: top + (title === undefined ? 0 : LAYER.bottom) };
}

function wrapped(tiles: readonly Tile[], room: number): Tile[][] {
  const rows: Tile[][] = [];
  for (const tile of tiles) {
    const last = rows.at(-1);
    if (last && widthOfRow([...last, tile]) <= room) last.push(tile);
    else rows.push([tile]);
  }
  return rows;
}

function widthOfRow(row: readonly Tile[]): number {
  return row.reduce((sum, { width }) => sum + width + TILE.gap, -TILE.gap);
}

/** An S-curve between the sides that face each other; an arch, within one row. */
function routeOf(edge: DrawnEdge, from: Box, to: Box): PlacedEdge {
  const direction = Math.sign(to.y - from.y);
  const [leaving, entering] = direction === 0 ? [-1, -1] : [direction, -direction];
  const start = { x: from.x, y: from.y + (leaving * from.height) / 2 };
  const end = { x: to.x, y: to.y + (entering * to.height) / 2 };
  const pull = Math.max(Math.abs(end.y - start.y) / 2.5, 12);
  return {
    edge,
    points: [start, { ...start, y: start.y + leaving * pull }, { ...end, y: end.y + entering * pull }, end],
  };
}
