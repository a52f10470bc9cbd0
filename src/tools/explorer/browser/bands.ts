import type { Drawing, DrawnNode } from "../../inspect/portable/index.js";

/** A layer's nodes. The layers of a plugin folder's plugins, mostly of one module each, share a band. */
export interface Band {
  /** Absent where there is only one layer to speak of. */
  readonly title: string | undefined;
  /** In build order. */
  readonly nodes: readonly DrawnNode[];
}

/** The deepest layer first, so that requirements point downward; last, what is in no layer. */
export function bandsOf({ layers, nodes }: Drawing): Band[] {
  const titles = new Map<string | undefined, string>(layers.map(({ name, partOf = name }) => [name, partOf]));
  const bands: Band[] = [...new Set(titles.values())].reverse().map((title) => ({
    title: layers.length > 1 ? title : undefined,
    nodes: nodes.filter(({ layer }) => titles.get(layer) === title),
  }));
  bands.push({
    title: layers.length > 0 ? "in no layer" : undefined,
    nodes: nodes.filter(({ layer }) => layer === undefined),
  });
  return bands.filter((band) => band.nodes.length > 0);
}
