// Decides what of the graph is drawn, and what is emphasised.
import { reach } from "../../inspect/portable/index.js";
import type { Drawing, DrawnEdge } from "../../inspect/portable/index.js";

/** Only the edges by which the neighbours are reached: those among them would hide the module in question. */
export function neighbourhood(drawing: Drawing, id: string, depth: number): Drawing {
  const below = reach(drawing.edges, [id], "dependencies", depth);
  const above = reach(drawing.edges, [id], "dependents", depth);
  const leadsAway = (distances: ReadonlyMap<string, number>, near: string, far: string): boolean =>
    distances.has(near) && distances.get(far) === distances.get(near)! + 1;
  return {
    layers: drawing.layers,
    nodes: drawing.nodes.filter((node) => below.has(node.id) || above.has(node.id)),
    edges: drawing.edges.filter(({ from, to }) => leadsAway(below, from, to) || leadsAway(above, to, from)),
  };
}

export type Role = "selected" | "dependent" | "dependency" | "match" | "dimmed";

/** What stands out for a selection, or for the results of a search. */
export class Emphasis {
  readonly dependents: ReadonlyMap<string, number>;
  readonly dependencies: ReadonlyMap<string, number>;
  /** Only the selection's own edges stand out. */
  readonly #isNear: boolean;
  readonly #selected: string | undefined;
  readonly #matches: ReadonlySet<string> | undefined;

  constructor(
    { edges }: Drawing,
    selected: string | undefined,
    matches: ReadonlySet<string> | undefined,
    isNear = false,
  ) {
    this.#isNear = isNear;
    const starts = selected === undefined ? [] : [selected];
    this.dependents = reach(edges, starts, "dependents");
    this.dependencies = reach(edges, starts, "dependencies");
    this.#selected = selected;
    this.#matches = matches;
  }

  /** A group matches if a module in it does. Only a module's own edges stand out, since a chain through a group may be none. */
  static amongGroups(scene: Drawing, selected: string | undefined, matches: ReadonlySet<string> | undefined): Emphasis {
    const edges = scene.edges.filter(({ from, to }) => from === selected || to === selected);
    const matching = scene.nodes.filter(({ id, members = [id] }) => members.some((member) => matches?.has(member)));
    return new Emphasis({ ...scene, edges }, selected, matches && new Set(matching.map(({ id }) => id)), true);
  }

  ofNode(id: string): Role | undefined {
    if (this.#selected === undefined) return this.#matches && (this.#matches.has(id) ? "match" : "dimmed");
    if (id === this.#selected) return "selected";
    // Through a service a module can be on both sides. The nearer one counts.
    const [above = Infinity, below = Infinity] = [this.dependents.get(id), this.dependencies.get(id)];
    if (above === Infinity && below === Infinity) return "dimmed";
    return above <= below ? "dependent" : "dependency";
  }

  isDirect(id: string): boolean {
    return this.dependents.get(id) === 1 || this.dependencies.get(id) === 1;
  }

  ofEdge({ from, to }: DrawnEdge): Role | undefined {
    if (this.#selected === undefined) return this.#matches && "dimmed";
    if (from === this.#selected) return "dependency";
    if (this.#isNear && to !== this.#selected) return "dimmed";
    if (this.dependents.has(to)) return "dependent";
    return this.dependencies.has(from) ? "dependency" : "dimmed";
  }
}
