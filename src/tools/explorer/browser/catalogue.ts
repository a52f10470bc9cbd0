import { hasError } from "../../inspect/portable/index.js";
import type { Drawing, DrawnNode, ModuleDescription, Problem } from "../../inspect/portable/index.js";
import type { PageData } from "../page-data.js";
import { bandsOf } from "./bands.js";
import type { Band } from "./bands.js";

/** Beyond these the whole graph no longer fits a screen at a size that can be read. */
const SMALL = { nodes: 26, edges: 90 };

/** The page's data, ready to be looked up and searched. */
export class Catalogue {
  readonly title: string;
  readonly drawing: Drawing;
  readonly isSmall: boolean;
  /** Each sorted by name. */
  readonly bands: readonly Band[];
  /** In the order of `bands`. */
  readonly nodes: readonly DrawnNode[];
  readonly problems: readonly Problem[];
  readonly #nodes: ReadonlyMap<string, DrawnNode>;
  readonly #modules: ReadonlyMap<string, ModuleDescription>;

  constructor({ title, drawing, modules }: PageData) {
    this.title = title;
    this.drawing = drawing;
    this.isSmall = drawing.nodes.length <= SMALL.nodes && drawing.edges.length <= SMALL.edges;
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

  /** The nodes that have every word of `query` in their name, layer, folder, description, services or problems. */
  search(query: string): DrawnNode[] {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    return this.nodes.filter((node) => {
      const { uses = [], provides = [] } = this.module(node.id) ?? {};
      const services = [...uses, ...provides].map(({ service }) => service);
      const codes = node.problems.map(({ code }) => code);
      const text = [node.name, node.layer, node.folder, node.description, ...services, ...codes].join(" ");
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
