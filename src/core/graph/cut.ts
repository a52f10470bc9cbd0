import { shortestPath } from "./digraph.js";

export interface WeightedEdge<Node> {
  readonly from: Node;
  readonly to: Node;
  /** What removing it costs: above 0, and Infinity for one that stays, even on a loop. */
  readonly weight: number;
}

/**
 * Edges whose removal leaves no loop, apart from loops of edges that stay. None of them can be spared, and their
 * weight is small; the lightest comes first. The smallest is NP-hard to find, so this takes the better of two quick guesses.
 */
export function lightCut<Node, Edge extends WeightedEdge<Node>>(edges: readonly Edge[]): Edge[] {
  const removable = edges.filter(({ weight }) => weight < Infinity);
  const weightOf = (cut: readonly Edge[]): number => cut.reduce((sum, { weight }) => sum + weight, 0);
  const [first, second] = [withoutSpare(edges, wornOut(edges, removable)), withoutSpare(edges, removable)];
  return weightOf(second) < weightOf(first) ? second : first;
}

/** Each loop takes the weight of its lightest edge off all its edges, so an edge on many loops is soon used up. */
function wornOut<Node, Edge extends WeightedEdge<Node>>(edges: readonly Edge[], removable: readonly Edge[]): Edge[] {
  const graph = new EdgeSet<Node, Edge>(edges);
  const left = new Map(edges.map((edge) => [edge, edge.weight]));
  for (const start of removable) {
    while (left.get(start)! > 0) {
      const loop = graph.loopThrough(start);
      if (!loop) break;
      const least = loop.reduce((lightest, edge) => Math.min(lightest, left.get(edge)!), Infinity);
      for (const edge of loop) {
        left.set(edge, left.get(edge)! - least);
        if (left.get(edge) === 0) graph.delete(edge);
      }
    }
  }
  return removable.filter((edge) => left.get(edge) === 0);
}

/** Puts back the edges of `cut` that close no loop, the heaviest first. */
function withoutSpare<Node, Edge extends WeightedEdge<Node>>(edges: readonly Edge[], cut: readonly Edge[]): Edge[] {
  const graph = new EdgeSet<Node, Edge>(edges);
  for (const edge of cut) graph.delete(edge);
  const needed: Edge[] = [];
  for (const edge of cut.toSorted((a, b) => b.weight - a.weight)) {
    if (graph.loopThrough(edge)) needed.push(edge);
    else graph.add(edge);
  }
  return needed.sort((a, b) => a.weight - b.weight);
}

class EdgeSet<Node, Edge extends WeightedEdge<Node>> {
  readonly #outgoing = new Map<Node, Map<Node, Edge>>();

  constructor(edges: readonly Edge[]) {
    for (const edge of edges) this.add(edge);
  }

  add(edge: Edge): void {
    this.#outgoing.set(edge.from, (this.#outgoing.get(edge.from) ?? new Map<Node, Edge>()).set(edge.to, edge));
  }

  delete({ from, to }: Edge): void {
    this.#outgoing.get(from)?.delete(to);
  }

  /** A shortest loop that `edge` closes, whether or not the set has it. */
  loopThrough(edge: Edge): Edge[] | undefined {
    const way = shortestPath(edge.to, edge.from, (node) => [...(this.#outgoing.get(node)?.keys() ?? [])]);
    return way && [edge, ...way.slice(1).map((node, index) => this.#outgoing.get(way[index]!)!.get(node)!)];
  }
}
