import { groupingsOf, groupsOf, hasError } from "../../inspect/portable/index.js";
import type { Drawing, DrawnNode, Group, Grouping, ModuleDescription, Problem } from "../../inspect/portable/index.js";
import type { PageData } from "../page-data.js";
import { bandsOf } from "./bands.js";
import type { Band } from "./bands.js";

export const VIEWS = {
  groups: "Groups",
  overview: "Overview",
  graph: "Whole graph",
  neighbours: "Neighbours",
} as const;
export type View = keyof typeof VIEWS;

/** Beyond these the whole graph no longer fits a screen at a size that can be read. */
const SMALL = { nodes: 26, edges: 90 };

export function isSmall({ nodes, edges }: Drawing): boolean {
  return nodes.length <= SMALL.nodes && edges.length <= SMALL.edges;
}

/** The page's data, ready to be looked up and searched. */
export class Catalogue {
  readonly title: string;
  readonly drawing: Drawing;
  readonly isSmall: boolean;
  /** The first is the one to start with. */
  readonly groupings: readonly Grouping[];
  readonly views: readonly View[];
  /** The view that the page opens on. */
  readonly home: View;
  /** Each sorted by name. */
  readonly bands: readonly Band[];
  /** In the order of `bands`. */
  readonly nodes: readonly DrawnNode[];
  readonly problems: readonly Problem[];
  readonly #nodes: ReadonlyMap<string, DrawnNode>;
  readonly #modules: ReadonlyMap<string, ModuleDescription>;
  readonly #groups = new Map<Grouping, readonly Group[]>();

  constructor({ title, drawing, grouping, modules }: PageData) {
    this.title = title;
    this.drawing = drawing;
    this.isSmall = isSmall(drawing);
    this.groupings = [...new Set([...(grouping === undefined ? [] : [grouping]), ...groupingsOf(drawing)])];
    this.views = (Object.keys(VIEWS) as View[]).filter((view) => view !== "groups" || this.groupings.length > 0);
    const ofModules = this.groups(this.groupings[0]).filter(({ nodes }) => nodes[0]!.kind === "module");
    const opensOnGroups = grouping !== undefined || (!this.isSmall && ofModules.length > 2);
    this.home = opensOnGroups ? "groups" : this.isSmall ? "graph" : "overview";
    this.bands = bandsOf(drawing).map(({ title, nodes }) => ({
      title,
      nodes: nodes.toSorted((a, b) => compareNames(a.name, b.name)),
    }));
    this.nodes = this.bands.flatMap(({ nodes }) => nodes);
    this.problems = drawing.nodes.flatMap(({ problems }) => problems);
    this.#nodes = new Map(drawing.nodes.map((node) => [node.id, node]));
    this.#modules = new Map(modules.map((module) => [module.id, module]));
  }

  node(id: string | undefined): DrawnNode | undefined {
    return id === undefined ? undefined : this.#nodes.get(id);
  }

  module(id: string): ModuleDescription | undefined {
    return this.#modules.get(id);
  }

  groups(grouping: Grouping | undefined): readonly Group[] {
    if (grouping === undefined) return [];
    if (!this.#groups.has(grouping)) this.#groups.set(grouping, groupsOf(this.drawing, grouping));
    return this.#groups.get(grouping)!;
  }

  /** The nodes that have every word of `query` in their name, layer, folder, tags, description, services or problems. */
  search(query: string): DrawnNode[] {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    return this.nodes.filter((node) => {
      const { uses = [], provides = [] } = this.module(node.id) ?? {};
      const services = [...uses, ...provides].map(({ service }) => service);
      const codes = node.problems.map(({ code }) => code);
      const text = [node.name, node.layer, node.folder, node.description, node.tags, ...services, ...codes].join(" ");
      return words.every((word) => text.toLowerCase().includes(word));
    });
  }

  /** The nodes with the most edges leading to them, each with that number. */
  mostDependedOn(count: number): [id: string, edges: number][] {
    const counts = new Map<string, number>();
    for (const { to } of this.drawing.edges) counts.set(to, (counts.get(to) ?? 0) + 1);
    return [...counts].sort(([a, countA], [b, countB]) => countB - countA || compareNames(a, b)).slice(0, count);
  }
}

/** Of the results of a search, the one that Enter picks: an exact name, else a name that has the query, else the first. */
export function bestMatch(results: readonly DrawnNode[], query: string): DrawnNode | undefined {
  const wanted = query.trim().toLowerCase();
  return (
    results.find(({ name }) => `/${name.toLowerCase()}`.endsWith(`/${wanted}`)) ??
    results.find(({ name }) => name.toLowerCase().includes(wanted)) ??
    results[0]
  );
}

export const compareNames = new Intl.Collator("en", { numeric: true }).compare;

export type Tone = "error" | "warning";

/** What the baseline accepts counts as a warning. */
export function toneOf(part: { readonly problems: readonly Problem[] }): Tone | undefined {
  return hasError(part) ? "error" : part.problems.length > 0 ? "warning" : undefined;
}
