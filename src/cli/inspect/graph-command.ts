import { basename, extname, resolve } from "node:path";
import { counted, didYouMean, MortiseError, printable, quoted } from "../../core/diagnostics/index.js";
import { explorerPage } from "../../tools/explorer/index.js";
import { writeAtomically } from "../../project/files/index.js";
import {
  collapse,
  describeModule,
  drawProject,
  excerptAround,
  excerptFromTop,
  formatDot,
  formatMermaid,
  groupsOf,
  isGrouping,
  mermaidExcess,
  withoutImpliedEdges,
} from "../../tools/inspect/index.js";
import type { Drawing, Inspection } from "../../tools/inspect/index.js";
import { printableJson } from "../../tools/report/index.js";
import { openInspection } from "./open-inspection.js";
import { print } from "../output.js";
import type { RootOptions } from "../root-options.js";

type GraphFormat = "mermaid" | "dot" | "json" | "html";

export interface GraphCommandOptions extends RootOptions {
  readonly format?: GraphFormat;
  readonly focus?: readonly string[];
  readonly group?: string;
  readonly depth?: string;
  readonly reduce?: boolean;
  readonly out?: string;
}

const FORMAT_BY_EXTENSION: Readonly<Record<string, GraphFormat>> = {
  ".dot": "dot",
  ".gv": "dot",
  ".json": "json",
  ".html": "html",
  ".htm": "html",
};

export function graphCommand(options: GraphCommandOptions): void {
  const { out } = options;
  const extension = extname(out ?? "").toLowerCase();
  const format = options.format ?? formatFor(extension);
  const depth = options.depth === undefined ? undefined : depthOf(options.depth);
  const grouping = options.group === undefined ? undefined : groupingOf(options.group);
  const inspection = openInspection(options);
  let drawing = excerptOf(inspection, options.focus, depth);
  const modules = drawing.nodes.filter(({ kind }) => kind === "module").length;
  if (grouping !== undefined) rejectUnusedTags(inspection, grouping);
  // The explorer groups for itself, so that its groups can be opened.
  const isCollapsed = grouping !== undefined && format !== "html";
  if (isCollapsed) drawing = collapse(drawing, groupsOf(drawing, grouping));
  if (options.reduce) drawing = withoutImpliedEdges(drawing);
  if (format === "mermaid") drawing = fittedToMermaid(drawing, options.reduce === undefined);
  const text = render(inspection, drawing, format, grouping);
  if (out === undefined) return print(text);

  // Markdown shows a diagram only within a fence.
  const content = format === "mermaid" && extension === ".md" ? `\`\`\`mermaid\n${text}\n\`\`\`` : text;
  writeAtomically(resolve(out), `${content}\n`);
  const groups = isCollapsed ? ` in ${counted(drawing.nodes.length, "group")}` : "";
  process.stderr.write(
    `Wrote ${printable(out)}: ${counted(modules, "module")}${groups}, ${counted(drawing.edges.length, "edge")}.\n`,
  );
}

function formatFor(extension: string): GraphFormat {
  if (/^\.(svg|png|jpe?g|pdf)$/.test(extension)) {
    const hint = `let Graphviz draw it: mortise graph --format dot | dot -T${extension.slice(1)} -o graph${extension}`;
    throw new MortiseError("usage", `mortise writes no ${extension} files`, { hint });
  }
  return FORMAT_BY_EXTENSION[extension] ?? "mermaid";
}

function depthOf(text: string): number {
  if (text === "all") return Infinity;
  if (/^\d+$/.test(text)) return Number(text);
  throw new MortiseError("usage", `${quoted(text)} is no depth`, { hint: 'give --depth a whole number, or "all"' });
}

/** "tag:scope:*" is the selector of the tags that "tag:scope" groups by. */
function groupingOf(text: string): string {
  const grouping = text.replace(/:\*?$/, "");
  if (isGrouping(grouping)) return grouping;
  const hint =
    didYouMean(text, ["layer", "folder", "tag"]) ?? "give --group layer, folder, folder:<depth>, tag or tag:<prefix>";
  throw new MortiseError("usage", `${quoted(text)} is no way to group`, { hint });
}

function rejectUnusedTags({ graph }: Inspection, grouping: string): void {
  if (!grouping.startsWith("tag")) return;
  const tags = graph.modules.flatMap(({ reference }) => graph.constraints.matcher.tagsOf(reference));
  if (tags.some((tag) => `tag:${tag}:`.startsWith(`${grouping}:`))) return;
  const known = tags.map((tag) => `tag:${tag.split(":")[0]}`);
  throw new MortiseError("usage", `no module has ${tags.length > 0 ? `a tag for ${quoted(grouping)}` : "tags"}`, {
    hint: didYouMean(grouping, known) ?? 'give modules "tags", in their descriptors or in mortise.config.json',
  });
}

function excerptOf(inspection: Inspection, focus: readonly string[] | undefined, depth: number | undefined): Drawing {
  const whole = drawProject(inspection);
  if (focus === undefined) return depth === undefined ? whole : excerptFromTop(whole, depth);
  const ids = inspection.find(...focus).map((module) => inspection.idOf(module));
  return excerptAround(whole, ids, depth ?? 1);
}

function render(inspection: Inspection, drawing: Drawing, format: GraphFormat, grouping: string | undefined): string {
  switch (format) {
    case "mermaid":
      return formatMermaid(drawing);
    case "dot":
      return formatDot(drawing);
    case "json":
      return printableJson(drawing, 2);
    case "html":
      return explorerOf(inspection, drawing, grouping);
  }
}

/** Mermaid refuses a large diagram outright, and one without its implied edges says more than none. */
function fittedToMermaid(drawing: Drawing, mayReduce: boolean): Drawing {
  const excess = mermaidExcess(drawing);
  if (!excess) return drawing;
  const reduced = withoutImpliedEdges(drawing);
  const reduces = mayReduce && !mermaidExcess(reduced);
  const left = counted(drawing.edges.length - reduced.edges.length, "implied edge");
  const outcome = reduces
    ? `left out ${left}, which --no-reduce keeps`
    : "try --focus, --depth, --group or --format html";
  process.stderr.write(`note: this has ${excess} by default; ${outcome}\n`);
  return reduces ? reduced : drawing;
}

function explorerOf(inspection: Inspection, drawing: Drawing, grouping: string | undefined): string {
  const { root, manifests } = inspection.graph.project;
  const name = manifests.in(root)?.fields.name;
  // The explorer's levels follow this order, and one stray import would otherwise scramble them.
  const places = new Map(inspection.untangledOrder().map((module, place) => [inspection.idOf(module), place]));
  const nodes = drawing.nodes.toSorted((a, b) => (places.get(a.id) ?? places.size) - (places.get(b.id) ?? places.size));
  const drawn = new Set(drawing.nodes.map(({ id }) => id));
  return explorerPage({
    title: typeof name === "string" && name !== "" ? name : basename(root),
    drawing: { ...drawing, nodes },
    grouping,
    modules: inspection.modules
      .filter((module) => drawn.has(inspection.idOf(module)))
      .map((module) => describeModule(inspection, module)),
  });
}
