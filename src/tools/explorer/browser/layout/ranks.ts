// Puts nodes in rows. dagre could, but its nested groups send edges on long detours; this keeps each layer a band.
import { isRequirement, reach } from "../../../inspect/portable/index.js";
import type { DrawnEdge } from "../../../inspect/portable/index.js";
import type { Band } from "../bands.js";

/** Whether these nodes may share a row. */
export type Fits = (ids: readonly string[]) => boolean;

/** The row of each node, from 0 at the top. No edge joins two nodes of one row. */
export function ranksOf(bands: readonly Band[], edges: readonly DrawnEdge[], fits: Fits): Map<string, number> {
  const rows = bands.flatMap(({ nodes }) => {
    const places = new Map(nodes.map(({ id }, index) => [id, index]));
    const within = edges.filter(({ from, to }) => from !== to && places.has(from) && places.has(to));
    return rowsOf([...places.keys()], pointingDown(within, places), fits);
  });
  return new Map(rows.flatMap((row, rank) => row.map((id) => [id, rank] as const)));
}

/** The edges, with those turned round that would close a loop. Requirements have the first say. */
function pointingDown(edges: readonly DrawnEdge[], buildOrder: ReadonlyMap<string, number>): DrawnEdge[] {
  const followsOrder = (edge: DrawnEdge): boolean =>
    isRequirement(edge) && buildOrder.get(edge.from)! > buildOrder.get(edge.to)!;
  const settled = edges.filter(followsOrder);
  for (const edge of edges.filter((each) => !followsOrder(each))) {
    const closesLoop = reach(settled, [edge.to], "dependencies").has(edge.from);
    settled.push(closesLoop ? { ...edge, from: edge.to, to: edge.from } : edge);
  }
  return settled;
}

/** Fills rows from the top with the nodes that have nothing left above them, the longest chains first. */
function rowsOf(ids: readonly string[], edges: readonly DrawnEdge[], fits: Fits): string[][] {
  const above = new Map(ids.map((id) => [id, edges.filter(({ to }) => to === id).map(({ from }) => from)]));
  const below = new Map(ids.map((id) => [id, edges.filter(({ from }) => from === id).map(({ to }) => to)]));
  const weights = new Map(ids.map((id) => [id, reach(edges, [id], "dependencies").size]));
  const waiting = new Set(ids.toSorted((a, b) => weights.get(b)! - weights.get(a)!));
  const rows: string[][] = [];
  while (waiting.size > 0) {
    const row: string[] = [];
    for (const id of waiting) {
      const isReady = !above.get(id)!.some((other) => waiting.has(other));
      if (isReady && (row.length === 0 || fits([...row, id]))) row.push(id);
    }
    for (const id of row) waiting.delete(id);
    rows.push(row);
  }

  // A node that nothing holds up sinks towards what it depends on, which shortens its edges.
  for (const id of ids.filter((each) => above.get(each)!.length === 0)) {
    const own = rows.findIndex((row) => row.includes(id));
    const floor = rows.findIndex((row) => row.some((other) => below.get(id)!.includes(other)));
    const lowest = rows.findLastIndex((row, rank) => rank > own && (floor < 0 || rank < floor) && fits([...row, id]));
    if (lowest >= 0) rows[lowest]!.push(...rows[own]!.splice(rows[own]!.indexOf(id), 1));
  }
  return rows.filter((row) => row.length > 0);
}
