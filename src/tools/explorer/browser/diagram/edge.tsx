import { curveBumpX, curveBumpY, line } from "d3-shape";
import type { JSX } from "preact";
import { placeOf } from "../../../../core/diagnostics/index.js";
import { EDGE_MEANINGS } from "../../../inspect/portable/index.js";
import type { EdgeKind } from "../../../inspect/portable/index.js";
import { toneOf } from "../catalogue.js";
import type { Tone } from "../catalogue.js";
import type { PlacedEdge, Point } from "../layout/layout.js";
import type { Role } from "../scene.js";

type Route = Pick<PlacedEdge, "points" | "flow">;

function pathOf({ points, flow }: Route): string {
  return line().curve(flow === "down" ? curveBumpY : curveBumpX)(points.map(({ x, y }) => [x, y]))!;
}

interface ArrowProps {
  readonly route: Route;
  readonly kind: EdgeKind;
  readonly tone?: Tone;
}

/** A line with its head. SVG markers would do, if every browser let them take the line's colour. */
export function Arrow({ route, kind, tone }: ArrowProps): JSX.Element {
  const [before, end] = route.points.slice(-2) as [Point, Point];
  const angle = (Math.atan2(end.y - before.y, end.x - before.x) * 180) / Math.PI;
  return (
    <g class="arrow" data-kind={kind} data-tone={tone}>
      <path class="shaft" d={pathOf(route)} />
      <g class="head" transform={`translate(${end.x} ${end.y}) rotate(${angle})`}>
        {kind === "service" ? <circle cx="-4" r="3.5" /> : <path d="M-1 0-8 3.5V-3.5z" />}
      </g>
    </g>
  );
}

export function Edge({ placed, role }: { placed: PlacedEdge; role: Role | undefined }): JSX.Element {
  const { edge, caption } = placed;
  const tooltip = [
    `${edge.from} ${EDGE_MEANINGS[edge.kind]} ${edge.to}${edge.service ? `: ${edge.service}` : ""}`,
    ...edge.problems.map((problem) => `${problem.code} at ${placeOf(problem)}`),
  ];
  const tone = toneOf(edge);
  return (
    <g class="edge" data-from={edge.from} data-to={edge.to} data-role={role}>
      <title>{tooltip.join("\n")}</title>
      <path class="grip" d={pathOf(placed)} />
      <Arrow route={placed} kind={edge.kind} tone={tone} />
      {caption && (
        <text class="caption" data-tone={tone} x={caption.x} y={caption.y}>
          {caption.text}
        </text>
      )}
    </g>
  );
}
