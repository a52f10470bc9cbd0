import { printable } from "../../../core/diagnostics/index.js";
import type { Drawing, DrawnEdge, DrawnNode, EdgeKind } from "../portable/index.js";
import { colourOf, COLOURS, edgeCaption, faultOf, isAbsent, nodeCaption } from "./captions.js";
import { indented } from "./text-layout.js";

type Attributes = Readonly<Record<string, string | number | readonly string[] | undefined>>;

const EDGE_STYLES: Record<EdgeKind, Attributes> = {
  plain: {},
  transitive: { penwidth: 2.5 },
  static: { style: "dashed" },
  "static-transitive": { style: "dashed", penwidth: 2.5 },
  test: { style: "dotted", arrowhead: "empty" },
  service: { style: "dotted", arrowhead: "odot", penwidth: 1.5 },
  import: { arrowhead: "tee" },
};

const DEFAULTS: Record<string, Attributes> = {
  graph: { fontname: "Helvetica", fontsize: 12, labeljust: "l", style: "rounded", color: "#cbd5e1" },
  node: { fontname: "Helvetica", fontsize: 11, shape: "box", style: "rounded,filled", fillcolor: "#f8fafc" },
  edge: { fontname: "Helvetica", fontsize: 9, color: COLOURS.line, fontcolor: COLOURS.line },
};

export function formatDot({ layers, nodes, edges, focus = [] }: Drawing): string {
  const nodesIn = (layer: string | undefined): string[] =>
    nodes
      .filter((node) => node.layer === layer)
      .map((node) => statement(quote(node.id), nodeAttributes(node, focus.includes(node.id))));
  const clusters = layers.flatMap(({ name }, index) => [
    `subgraph cluster_${index} {`,
    ...indented([`label=${quote(name)};`, ...nodesIn(name)]),
    "}",
  ]);
  const body = [
    ...Object.entries(DEFAULTS).map(([subject, attributes]) => statement(subject, attributes)),
    ...clusters,
    ...nodesIn(undefined),
    ...edges.map((edge) => statement(`${quote(edge.from)} -> ${quote(edge.to)}`, edgeAttributes(edge))),
  ];
  return ["digraph modules {", ...indented(body), "}"].join("\n");
}

function nodeAttributes(node: DrawnNode, isFocus: boolean): Attributes {
  const fault = faultOf(node);
  return {
    label: nodeCaption(node),
    color: fault ? COLOURS[fault] : isFocus ? COLOURS.focus : undefined,
    ...(fault === "error" && { fillcolor: COLOURS.errorFill, fontcolor: COLOURS.errorText }),
    style: isAbsent(node) ? "rounded,filled,dashed" : undefined,
    penwidth: isFocus ? 3 : undefined,
  };
}

function edgeAttributes(edge: DrawnEdge): Attributes {
  const caption = edgeCaption(edge);
  const colour = colourOf(edge);
  return {
    ...EDGE_STYLES[edge.kind],
    label: caption.length > 0 ? caption : undefined,
    color: colour,
    fontcolor: colour,
  };
}

function statement(subject: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return `${name}=${typeof value === "number" ? value : quote(...[value].flat())}`;
  });
  return pairs.length > 0 ? `${subject} [${pairs.join(", ")}];` : `${subject};`;
}

/** Graphviz reads backslash sequences and HTML entities even within quotes. */
function quote(...lines: string[]): string {
  const escaped = lines.map((line) => printable(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;"));
  return `"${escaped.join("\\n")}"`;
}
