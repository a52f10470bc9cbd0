import type { PlacedNode } from "../layout/layout.js";

const DIRECTIONS: Readonly<Record<string, readonly [x: number, y: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The node that an arrow key leads to: the nearest on that side, where straying counts more than going far. */
export function nodeTowards(key: string, from: PlacedNode, nodes: readonly PlacedNode[]): PlacedNode | undefined {
  const [dx, dy] = DIRECTIONS[key] ?? [0, 0];
  let best: { node: PlacedNode; cost: number } | undefined;
  for (const node of nodes) {
    const ahead = (node.x - from.x) * dx + (node.y - from.y) * dy;
    const aside = Math.abs((node.x - from.x) * dy + (node.y - from.y) * dx);
    const cost = ahead + aside * (dx === 0 ? 0.5 : 4);
    if (ahead > 1 && (!best || cost < best.cost)) best = { node, cost };
  }
  return best?.node;
}
