import type { JSX } from "preact";
import { counted, placeOf } from "../../../../core/diagnostics/index.js";
import { toneOf } from "../catalogue.js";
import type { PlacedNode } from "../layout/layout.js";
import type { Role } from "../scene.js";

const MOST_PROBLEMS_IN_A_TOOLTIP = 5;

interface NodeProps extends Omit<JSX.SVGAttributes<SVGGElement>, "role"> {
  readonly placed: PlacedNode;
  readonly role: Role | undefined;
}

export function Node({ placed: { node, label, x, y, width, height }, role, ...attributes }: NodeProps): JSX.Element {
  const { id, kind, description, problems } = node;
  const places = problems.slice(0, MOST_PROBLEMS_IN_A_TOOLTIP).map((each) => `${each.code} at ${placeOf(each)}`);
  return (
    <g
      class="node"
      role="button"
      aria-label={problems.length > 0 ? `${id}, ${counted(problems.length, "problem")}` : id}
      aria-pressed={role === "selected"}
      data-id={id}
      data-kind={kind}
      data-role={role}
      data-tone={kind === "missing" ? "error" : toneOf(node)}
      transform={`translate(${x} ${y})`}
      {...attributes}
    >
      <title>{[id, description, ...places].filter(Boolean).join("\n")}</title>
      <rect class="ring" x={-width / 2 - 3} y={-height / 2 - 3} width={width + 6} height={height + 6} rx="9" />
      <rect class="box" x={-width / 2} y={-height / 2} width={width} height={height} rx="6" />
      <text class="name" y={label.detail ? -7 : 0}>
        <tspan class="scope">{label.scope}</tspan>
        {label.name}
      </text>
      {label.detail && (
        <text class="detail" y="9">
          {label.detail}
        </text>
      )}
      {problems.length > 0 && (
        <g class="count" transform={`translate(${width / 2 - 2} ${2 - height / 2})`}>
          <circle r="8" />
          <text>{problems.length > 9 ? "9+" : problems.length}</text>
        </g>
      )}
    </g>
  );
}
