import type { JSX } from "preact";
import { counted, placeOf } from "../../../../core/diagnostics/index.js";
import { toneOf } from "../catalogue.js";
import type { PlacedNode } from "../layout/layout.js";
import type { Role } from "../scene.js";

const MOST_PROBLEMS_IN_A_TOOLTIP = 5;
const MOST_MEMBERS_IN_A_TOOLTIP = 12;

interface NodeProps extends Omit<JSX.SVGAttributes<SVGGElement>, "role"> {
  readonly placed: PlacedNode;
  readonly role: Role | undefined;
}

export function Node({ placed: { node, label, x, y, width, height }, role, ...attributes }: NodeProps): JSX.Element {
  const { id, kind, description, problems } = node;
  const places = problems.slice(0, MOST_PROBLEMS_IN_A_TOOLTIP).map((each) => `${each.code} at ${placeOf(each)}`);
  const { members = [] } = node;
  const named =
    members.length > MOST_MEMBERS_IN_A_TOOLTIP ? [...members.slice(0, MOST_MEMBERS_IN_A_TOOLTIP), "…"] : members;
  const countWidth = 10 + 6 * String(problems.length).length;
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
      <title>
        {[id, node.open && "open: exports by a catch-all", description, ...named, ...places].filter(Boolean).join("\n")}
      </title>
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
      {node.open && <circle class="open" cx={-width / 2} r="4" />}
      {problems.length > 0 && (
        <g class="count" transform={`translate(${width / 2 + 6 - countWidth / 2} ${2 - height / 2})`}>
          <rect x={-countWidth / 2} y="-8" width={countWidth} height="16" rx="8" />
          <text>{problems.length}</text>
        </g>
      )}
    </g>
  );
}
