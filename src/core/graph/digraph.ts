// Graph algorithms without recursion: a chain of modules can be far longer than the call stack.

export type Successors<Node> = (node: Node) => readonly Node[];

/** Tarjan's algorithm. A component comes after all those that it leads to. */
export function stronglyConnected<Node>(nodes: Iterable<Node>, successorsOf: Successors<Node>): Node[][] {
  interface Visit {
    readonly node: Node;
    readonly index: number;
    readonly successors: readonly Node[];
    next: number;
    lowest: number;
    placed: boolean;
  }
  const visits = new Map<Node, Visit>();
  const path: Visit[] = [];
  const unplaced: Visit[] = [];
  const components: Node[][] = [];

  function enter(node: Node): void {
    const visit = {
      node,
      index: visits.size,
      successors: successorsOf(node),
      next: 0,
      lowest: visits.size,
      placed: false,
    };
    visits.set(node, visit);
    path.push(visit);
    unplaced.push(visit);
  }

  for (const start of nodes) {
    if (!visits.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      if (visit.next < visit.successors.length) {
        const successor = visit.successors[visit.next++]!;
        const known = visits.get(successor);
        if (!known) enter(successor);
        else if (!known.placed) visit.lowest = Math.min(visit.lowest, known.index);
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
      if (visit.lowest === visit.index) {
        const members = unplaced.splice(unplaced.lastIndexOf(visit));
        for (const member of members) member.placed = true;
        components.push(members.map(({ node }) => node));
      }
    }
  }
  return components;
}

/** The nodes of a shortest way from `start` to `goal`, both included. */
export function shortestPath<Node>(start: Node, goal: Node, successorsOf: Successors<Node>): Node[] | undefined {
  const cameFrom = new Map<Node, Node | undefined>([[start, undefined]]);
  for (const node of cameFrom.keys()) {
    if (cameFrom.has(goal)) break;
    for (const successor of successorsOf(node)) if (!cameFrom.has(successor)) cameFrom.set(successor, node);
  }
  if (!cameFrom.has(goal)) return undefined;
  const path: Node[] = [];
  for (let node: Node | undefined = goal; node !== undefined; node = cameFrom.get(node)) path.push(node);
  return path.reverse();
}
