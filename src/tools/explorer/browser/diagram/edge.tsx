import { curveBumpX, curveBumpY, line } from "d3-shape";
import type { JSX } from "preact";
import { counted, placeOf } from "../../../../core/diagnostics/index.js";
import { EDGE_MEANINGS, isForbidden } from "../../../inspect/portable/index.js";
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
  /** It is crossed out, so that colour isn't the only sign. */
  readonly isForbidden?: boolean;
  /** From 1 to 3, for how thick a counted edge is. */
  readonly weight?: number;
}

/** A line with its head. SVG markers would do, if every browser let them take the line's colour. */
export function Arrow({ route, kind, tone, isForbidden, weight }: ArrowProps): JSX.Element {
  const [before, end] = route.points.slice(-2) as [Point, Point];
  const angle = (Math.atan2(end.y - before.y, end.x - before.x) * 180) / Math.PI;
  return (
    <g class="arrow" data-kind={kind} data-tone={tone} data-forbidden={isForbidden || undefined} data-weight={weight}>
      <path class="shaft" d={pathOf(route)} />
      <g class="head" transform={`translate(${end.x} ${end.y}) rotate(${angle})`}>
        {kind === "service" ? <circle cx="-4" r="3.5" /> : <path d="M-1 0-8 3.5V-3.5z" />}
        {isForbidden && <path class="bar" d="M-18-4.5l9 9m0-9-9 9" />}
      </g>
    </g>
  );
}

const MOST_PROBLEMS_IN_A_TOOLTIP = 5;

interface EdgeProps {
  readonly placed: PlacedEdge;
  readonly role: Role | undefined;
  readonly onOpen: (() => void) | undefined;
}

export function Edge({ placed, role, onOpen }: EdgeProps): JSX.Element {
  const { edge, caption } = placed;
  const tooltip = [
    `${edge.from} ${EDGE_MEANINGS[edge.kind]} ${edge.to}${edge.service ? `: ${edge.service}` : ""}`,
    ...(edge.count === undefined ? [] : [`${counted(edge.count, "edge")}: click to open`]),
    ...edge.problems.slice(0, MOST_PROBLEMS_IN_A_TOOLTIP).map((problem) => `${problem.code} at ${placeOf(problem)}`),
  ];
  const tone = toneOf(edge);
  return (
    <g
      class="edge"
      data-from={edge.from}
      data-to={edge.to}
      data-role={role}
      data-counted={edge.count !== undefined || undefined}
      onClick={onOpen}
    >
      <title>{tooltip.join("\n")}</title>
      <path class="grip" d={pathOf(placed)} />
      <Arrow
        route={placed}
        kind={edge.kind}
        tone={tone}
        isForbidden={isForbidden(edge)}
        weight={edge.count && (edge.count < 5 ? 1 : edge.count < 25 ? 2 : 3)}
      />
      {caption && (
        <text class="caption" data-tone={tone} x={caption.x} y={caption.y}>
          {caption.text}
        </text>
      )}
    </g>
  );
}
