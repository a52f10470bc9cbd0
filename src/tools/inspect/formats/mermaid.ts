import { printable } from "../../../core/diagnostics/index.js";
import type { Drawing, DrawnNode, EdgeKind } from "../portable/index.js";
import { colourOf, COLOURS, edgeCaption, faultOf, isAbsent, nodeCaption } from "./captions.js";
import { indented } from "./text-layout.js";

const ARROWS: Record<EdgeKind, string> = {
  plain: "-->",
  transitive: "==>",
  static: "-.->",
  "static-transitive": "-.->",
  test: "-.->",
  service: "--o",
  import: "--x",
};

const CLASSES = {
  error: `fill:${COLOURS.errorFill},stroke:${COLOURS.error},color:${COLOURS.errorText}`,
  tolerated: `stroke:${COLOURS.tolerated}`,
  absent: "stroke-dasharray:4 3",
  focus: "stroke-width:3px,font-weight:bold",
};

/** Nodes and groups get made-up ids, since Mermaid's allow few characters and collide with its keywords. */
export function formatMermaid({ layers, nodes, edges, focus = [] }: Drawing): string {
  const ids = new Map(nodes.map(({ id }, index) => [id, `m${index}`]));
  const nodesIn = (layer: string | undefined): string[] =>
    nodes.filter((node) => node.layer === layer).map((node) => `${ids.get(node.id)}[${label(nodeCaption(node))}]`);

  const groups = layers.flatMap(({ name }, index) => {
    const members = nodesIn(name);
    return members.length > 0 ? [`subgraph layer${index}[${label([name])}]`, ...indented(members), "end"] : [];
  });
  const links = edges.map((edge) => {
    const caption = edgeCaption(edge);
    const arrow = ARROWS[edge.kind] + (caption.length > 0 ? `|${label(caption)}|` : "");
    return `${ids.get(edge.from)} ${arrow} ${ids.get(edge.to)}`;
  });

  const colours = edges.map(colourOf);
  const linkStyles = [...new Set(colours.filter(Boolean))].map((colour) => {
    const indexes = colours.flatMap((each, index) => (each === colour ? index : []));
    return `linkStyle ${indexes.join(",")} stroke:${colour},color:${colour}`;
  });
  const classesOf = (node: DrawnNode): unknown[] => [
    faultOf(node),
    isAbsent(node) && "absent",
    focus.includes(node.id) && "focus",
  ];
  const classes = Object.entries(CLASSES).flatMap(([name, style]) => {
    const members = nodes.filter((node) => classesOf(node).includes(name)).map(({ id }) => ids.get(id));
    return members.length > 0 ? [`classDef ${name} ${style}`, `class ${members.join(",")} ${name}`] : [];
  });
  return ["flowchart TB", ...indented([...groups, ...nodesIn(undefined), ...links, ...linkStyles, ...classes])].join(
    "\n",
  );
}

/** Only whoever embeds Mermaid can raise these; a diagram can't. */
const DEFAULT_LIMITS = { maxEdges: 500, maxTextSize: 50_000 };

/** How `drawing` is too large for Mermaid as it is usually set up, if it is. */
export function mermaidExcess(drawing: Drawing): string | undefined {
  const { maxEdges, maxTextSize } = DEFAULT_LIMITS;
  if (drawing.edges.length > maxEdges) return `${drawing.edges.length} edges, and Mermaid's maxEdges is ${maxEdges}`;
  const text = formatMermaid(drawing);
  if (text.length > maxTextSize) return `${text.length} characters, and Mermaid's maxTextSize is ${maxTextSize}`;
  return undefined;
}

// Within quotes Mermaid still reads HTML, Markdown, icons, maths, directives and "direction".
const SPECIAL = /[^\p{L}\p{N} @/.()-]|(?<=direction) |(?<=www)\.|(?<=.)@|^[ -]|(?<=^\d+)[.)](?= |$)/giu;

function label(lines: readonly string[]): string {
  const escaped = lines.map((line) => printable(line).replace(SPECIAL, (special) => `#${special.codePointAt(0)};`));
  return `"${escaped.join("<br>") || " "}"`;
}
