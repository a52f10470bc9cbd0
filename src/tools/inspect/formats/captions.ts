// What Mermaid and DOT both say and show, so that the two drawings agree.
import { detailOf, hasError, shortServiceName } from "../portable/index.js";
import type { DrawnEdge, DrawnNode, EdgeKind, Problem } from "../portable/index.js";

export const COLOURS = {
  line: "#64748b",
  service: "#8b5cf6",
  focus: "#2563eb",
  error: "#dc2626",
  errorFill: "#fee2e2",
  errorText: "#7f1d1d",
  tolerated: "#d97706",
} as const;

const KIND_CAPTIONS: Partial<Record<EdgeKind, string>> = {
  static: "static",
  "static-transitive": "static transitive",
  test: "test",
};

export function nodeCaption(node: DrawnNode): string[] {
  return [node.name, detailOf(node), node.open ? "open" : "", ...codesOf(node.problems)].filter(Boolean);
}

export function edgeCaption({ kind, service, count, problems }: DrawnEdge): string[] {
  const what = service === undefined ? KIND_CAPTIONS[kind] : shortServiceName(service);
  return [[count, what].filter(Boolean).join(" "), ...codesOf(problems)].filter(Boolean);
}

/** Red for what fails `check`; amber for warnings, and for errors that the baseline accepts. */
export function faultOf(part: DrawnNode | DrawnEdge): "error" | "tolerated" | undefined {
  if (hasError(part) || part.kind === "missing") return "error";
  return part.problems.length > 0 ? "tolerated" : undefined;
}

/** It is drawn dashed, since it is no module or group of them. */
export function isAbsent({ kind }: DrawnNode): boolean {
  return kind !== "module" && kind !== "group";
}

export function colourOf(edge: DrawnEdge): string | undefined {
  const role = faultOf(edge) ?? (edge.kind === "service" ? "service" : undefined);
  return role && COLOURS[role];
}

function codesOf(problems: readonly Problem[]): string[] {
  const counts = new Map<string, number>();
  for (const { code, baselined } of problems) {
    const caption = baselined ? `${code} (baseline)` : code;
    counts.set(caption, (counts.get(caption) ?? 0) + 1);
  }
  return [...counts].map(([caption, count]) => (count > 1 ? `${caption} x${count}` : caption));
}
