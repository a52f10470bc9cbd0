import { counted } from "../../../../core/diagnostics/index.js";
import { detailOf, shortServiceName } from "../../../inspect/portable/index.js";
import type { DrawnEdge, DrawnNode } from "../../../inspect/portable/index.js";
import type { Label } from "./layout.js";

const LONGEST_TEXT = 36;

export function labelOf(node: DrawnNode, omittedScope: string | undefined): Label {
  const { name, kind } = node;
  // A group's name is never cut. The folders that it starts with take much room and say little, so they go below.
  if (kind === "group") {
    const folders = /^.*\/(?=[^*][^/]*$|[^/]+\/\*[^/]*$)/.exec(name)?.[0] ?? "";
    const place = folders && node.members!.length > 1 ? ` in ${folders}` : "";
    return { scope: "", name: name.slice(folders.length), detail: shortened(detailOf(node) + place) || undefined };
  }
  const scope = scopeOf(name);
  return {
    scope: scope === omittedScope ? "" : shortened(scope),
    name: shortened(name.slice(scope.length)),
    detail: shortened(detailOf(node)) || undefined,
  };
}

export function scopeOf(name: string): string {
  return /^@[^/]+\//.exec(name)?.[0] ?? "";
}

/** The scope that most names have. It says little and takes much room, so a crowded diagram leaves it out. */
export function commonScope(nodes: readonly DrawnNode[]): string | undefined {
  const counts = new Map<string, number>();
  for (const { name } of nodes) counts.set(scopeOf(name), (counts.get(scopeOf(name)) ?? 0) + 1);
  return [...counts].find(([, count]) => count > nodes.length / 2)?.[0];
}

export function captionOf(edge: DrawnEdge): string | undefined {
  const { service, count, problems } = edge;
  if (count !== undefined) {
    const forbidden = problems.filter(({ code }) => code === "forbidden").length;
    if (forbidden > 0) return `${count} · ${count === 1 ? "forbidden" : counted(forbidden, "forbidden import")}`;
    return problems.some(({ code }) => code === "cycle") ? `${count} · cycle` : String(count);
  }
  if (service !== undefined) return shortened(shortServiceName(service));
  return [...new Set(problems.map(({ code }) => code))].join(", ") || undefined;
}

/** Names that share a start tend to differ at the end, so the middle goes. */
function shortened(text: string, longest = LONGEST_TEXT): string {
  const characters = [...text];
  if (characters.length <= longest) return text;
  return [...characters.slice(0, longest / 2), "…", ...characters.slice(1 - longest / 2)].join("");
}

/** `text`, shortened until it fits `width`. */
export function fitted(text: string, pixels: number, width: number): string {
  let longest = LONGEST_TEXT;
  while (longest > 4 && widthOf(shortened(text, longest), pixels) > width) longest -= 2;
  return shortened(text, longest);
}

const ruler = document.createElement("canvas").getContext("2d")!;

export function widthOf(text: string, pixels: number): number {
  ruler.font = `600 ${pixels}px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(ruler.measureText(text).width);
}
