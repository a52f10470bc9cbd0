import type { JSX } from "preact";
import { isForbidden } from "../../../inspect/portable/index.js";
import type { Drawing, EdgeKind } from "../../../inspect/portable/index.js";
import { toneOf } from "../catalogue.js";
import type { Tone } from "../catalogue.js";
import { Arrow } from "./edge.js";

const KINDS: [EdgeKind, string][] = [
  ["plain", "requires"],
  ["transitive", "transitive"],
  ["static", "static"],
  ["static-transitive", "static transitive"],
  ["test", "test"],
  ["service", "service"],
];

const TONES: [Tone, string][] = [
  ["error", "violation"],
  ["warning", "warning or baseline"],
];

const SAMPLE = [
  { x: 1, y: 6 },
  { x: 30, y: 6 },
];

/** Explains only what this graph has. */
export function Legend({ drawing: { nodes, edges } }: { drawing: Drawing }): JSX.Element {
  const entry = (text: string, kind: EdgeKind, tone?: Tone, crossed?: boolean): JSX.Element => (
    <li>
      <svg width="32" height="12" aria-hidden="true">
        <Arrow route={{ points: SAMPLE, flow: "right" }} kind={kind} tone={tone} isForbidden={crossed} />
      </svg>
      {text}
    </li>
  );
  return (
    <ul class="legend" aria-label="Legend">
      {KINDS.map(([kind, text]) => edges.some((edge) => edge.kind === kind) && entry(text, kind))}
      {TONES.map(([tone, text]) => edges.some((edge) => toneOf(edge) === tone) && entry(text, "plain", tone))}
      {edges.some(isForbidden) && entry("forbidden", "plain", "error", true)}
      {nodes.some(({ open }) => open) && (
        <li title="It exports by a catch-all">
          <span class="open" />
          open module
        </li>
      )}
    </ul>
  );
}
