// Turns the boxes that an edge passes into a line. All is worded for rows; columns are transposed first.
import type { DrawnEdge } from "../../../inspect/portable/index.js";
import type { Box, Flow, PlacedEdge, Point } from "./layout.js";

/** An edge runs straight for this long where it meets a node, so that its head sits square. */
const LEAD = 9;
/** Edges that would be closer than the least share one place, where their heads would only blur. */
const PORT_GAP = { least: 7, most: 14 };
const PORT_MARGIN = 8;

export interface Course {
  readonly edge: DrawnEdge;
  readonly from: Box;
  readonly to: Box;
  /** The gaps in the rows between, which it crosses straight. */
  readonly via: readonly Box[];
  readonly caption?: PlacedEdge["caption"];
}

/** Edges meet nodes on the sides that face other rows, each at a place of its own. */
export function routesOf(courses: readonly Course[], flow: Flow): PlacedEdge[] {
  const turned = new Map<Box, Box>();
  const upright = (box: Box): Box => {
    if (!turned.has(box)) turned.set(box, flow === "down" ? box : transposed(box));
    return turned.get(box)!;
  };
  const ports = new Ports();
  const plans = courses.map((course) => {
    const [from, to, via] = [upright(course.from), upright(course.to), course.via.map(upright)];
    const sense = Math.sign(to.y - from.y);
    // Within a row it leaves and arrives at the top; a loop goes round its node.
    const [leaving, arriving] = from === to ? [1, -1] : sense === 0 ? [-1, -1] : [sense, -sense];
    const start = ports.reserve(from, leaving, from === to ? Infinity : (via[0] ?? to).x);
    const end = ports.reserve(to, arriving, from === to ? Infinity : (via.at(-1) ?? from).x);
    const gaps = from === to ? [{ ...from, x: from.x + from.width / 2 + LEAD, height: from.height + 2 * LEAD }] : via;
    return { course, start, end, gaps, sense: sense || -1 };
  });

  return plans.map(({ course: { edge, caption }, start, end, gaps, sense }) => {
    const crossings = gaps.flatMap(({ x, y, height }) =>
      [-1, 1].map((side) => ({ x, y: y + (side * sense * height) / 2 })),
    );
    const points = [...ports.leadOf(start), ...crossings, ...ports.leadOf(end).reverse()];
    return { edge, caption, flow, points: flow === "down" ? points : points.map(({ x, y }) => ({ x: y, y: x })) };
  });
}

function transposed({ x, y, width, height }: Box): Box {
  return { x: y, y: x, width: height, height: width };
}

interface Port {
  readonly box: Box;
  /** -1 for the top, 1 for the bottom. */
  readonly side: number;
  /** Where its edge is heading. Ports in this order don't cross. */
  readonly towards: number;
}

class Ports {
  readonly #byBox = new Map<Box, Port[]>();

  reserve(box: Box, side: number, towards: number): Port {
    const port = { box, side, towards };
    if (!this.#byBox.get(box)?.push(port)) this.#byBox.set(box, [port]);
    return port;
  }

  /** From the border outward. All ports have to be reserved by now. */
  leadOf(port: Port): Point[] {
    const { box, side } = port;
    const row = this.#byBox.get(box)!.filter((other) => other.side === side);
    const place = row.sort((a, b) => a.towards - b.towards).indexOf(port) - (row.length - 1) / 2;
    const gap = Math.min(PORT_GAP.most, (box.width - 2 * PORT_MARGIN) / row.length);
    const x = gap < PORT_GAP.least ? box.x : box.x + place * gap;
    const y = box.y + (side * box.height) / 2;
    return [
      { x, y },
      { x, y: y + side * LEAD },
    ];
  }
}
