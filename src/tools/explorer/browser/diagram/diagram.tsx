import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isForbidden } from "../../../inspect/portable/index.js";
import type { DrawnEdge } from "../../../inspect/portable/index.js";
import { Icon } from "../icon.js";
import { fitted } from "../layout/labels.js";
import type { Box, Layout, PlacedEdge, PlacedNode } from "../layout/layout.js";
import type { Emphasis, Role } from "../scene.js";
import { useShortcuts } from "../shortcuts.js";
import { Camera } from "./camera.js";
import { Edge } from "./edge.js";
import { Node } from "./node.js";

const ZOOM_STEP = 1.3;

interface DiagramProps {
  readonly layout: Layout;
  readonly emphasis: Emphasis;
  readonly selected: string | undefined;
  /** Show only the edges of the node that is pointed at or selected. */
  readonly sparse: boolean;
  readonly onSelect: (id: string | undefined) => void;
  readonly onOpen: (id: string) => void;
  /** For an edge with a count. */
  readonly onOpenEdge: (edge: DrawnEdge) => void;
}

export function Diagram({
  layout,
  emphasis,
  selected,
  sparse,
  onSelect,
  onOpen,
  onOpenEdge,
}: DiagramProps): JSX.Element {
  const svg = useRef<SVGSVGElement>(null);
  const scene = useRef<SVGGElement>(null);
  const camera = useRef<Camera>();
  const [pointed, setPointed] = useState<string>();
  const [focused, setFocused] = useState<string>();
  const placed = (id: string | undefined): PlacedNode | undefined => layout.nodes.find(({ node }) => node.id === id);

  useLayoutEffect(() => {
    camera.current ??= new Camera(svg.current!, scene.current!);
    camera.current.open(layout, placed(selected));
  }, [layout]);
  useLayoutEffect(() => {
    // One that has the focus is in sight, or under the pointer, from where it must not move between two clicks.
    const box = selected === focused ? undefined : placed(selected);
    if (box) camera.current!.reveal(box);
  }, [selected]);

  const zoomIn = (): void => camera.current!.zoomBy(ZOOM_STEP);
  const zoomOut = (): void => camera.current!.zoomBy(1 / ZOOM_STEP);
  const fit = (): void => camera.current!.fit(layout);
  useShortcuts({ "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": fit });

  function onKeyDown(event: KeyboardEvent, from: PlacedNode): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const next = nodeTowards(event.key, from, layout.nodes);
    if (next) svg.current!.querySelectorAll<SVGGElement>(".node")[layout.nodes.indexOf(next)]!.focus();
    else if (event.key !== "Enter" && event.key !== " ") return;
    else if (from.node.id === selected) onOpen(from.node.id);
    else onSelect(from.node.id);
    event.preventDefault();
  }

  // The diagram is one stop for Tab; arrow keys move within it.
  const tabStop = placed(focused) ?? placed(selected) ?? layout.nodes[0];
  const subject = selected ?? (placed(pointed) ?? placed(focused))?.node.id;
  const touches = ({ from, to }: DrawnEdge): boolean => from === subject || to === subject;
  const isShown = ({ edge, isToBand }: PlacedEdge): boolean =>
    !sparse || !!isToBand || isForbidden(edge) || touches(edge);
  const roleOf = (edge: DrawnEdge): Role | undefined => {
    if (sparse || selected !== undefined || subject === undefined) return emphasis.ofEdge(edge);
    // A click opens a group, so pointing at it is what picks out its edges.
    if (placed(subject)?.node.kind !== "group") return emphasis.ofEdge(edge);
    return edge.from === subject ? "dependency" : edge.to === subject ? "dependent" : "dimmed";
  };
  // No other line should cross a caption or cover a violation.
  const edges = layout.edges.filter(isShown).sort((a, b) => prominenceOf(a) - prominenceOf(b));
  return (
    <>
      <svg
        ref={svg}
        class={sparse ? "diagram sparse" : "diagram"}
        role="group"
        aria-label="Module graph. Arrow keys move, Enter selects."
        onClick={({ target }) => target === svg.current && onSelect(undefined)}
      >
        <g ref={scene}>
          {layout.layers.map((box) => (
            <g class="layer">
              <rect {...cornersOf(box)} rx="10" />
              <text x={box.x - box.width / 2 + 10} y={box.y - box.height / 2 + 13}>
                {fitted(box.name, 11, box.width - 20)}
              </text>
            </g>
          ))}
          {layout.levels.map((box) => (
            <g class="level">
              {box.isShaded && <rect {...cornersOf(box)} rx="6" />}
              <text x={box.x - box.width / 2 + 22} y={box.y}>
                {box.text}
              </text>
            </g>
          ))}
          {edges.map((each) => (
            <Edge
              placed={each}
              role={roleOf(each.edge)}
              onOpen={each.edge.count === undefined ? undefined : () => onOpenEdge(each.edge)}
            />
          ))}
          {layout.nodes.map((each) => (
            <Node
              key={each.node.id}
              placed={each}
              role={emphasis.ofNode(each.node.id)}
              data-direct={emphasis.isDirect(each.node.id) || undefined}
              tabindex={each === tabStop ? 0 : -1}
              onClick={() => onSelect(each.node.id)}
              onDblClick={() => onOpen(each.node.id)}
              onKeyDown={(event) => onKeyDown(event, each)}
              onPointerEnter={() => (sparse || each.node.kind === "group") && setPointed(each.node.id)}
              onPointerLeave={() => setPointed(undefined)}
              onBlur={() => setFocused(undefined)}
              onFocus={({ currentTarget }) => {
                setFocused(each.node.id);
                // Pressing a node focuses it too, and the click would miss one that moved away.
                if (currentTarget.matches(":focus-visible")) camera.current!.reveal(each);
              }}
            />
          ))}
        </g>
      </svg>
      <div class="zoom" role="group" aria-label="Zoom">
        <button title="Zoom in (+)" aria-label="Zoom in" onClick={zoomIn}>
          <Icon name="plus" />
        </button>
        <button title="Zoom out (-)" aria-label="Zoom out" onClick={zoomOut}>
          <Icon name="minus" />
        </button>
        <button title="Show all (0)" aria-label="Show all" onClick={fit}>
          <Icon name="fit" />
        </button>
      </div>
    </>
  );
}

function prominenceOf({ edge, caption }: PlacedEdge): number {
  return edge.problems.length > 0 ? 2 : caption ? 1 : 0;
}

function cornersOf({ x, y, width, height }: Box): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

const DIRECTIONS: Readonly<Record<string, readonly [x: number, y: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The node that an arrow key leads to: the nearest on that side, where straying counts more than going far. */
function nodeTowards(key: string, from: PlacedNode, nodes: readonly PlacedNode[]): PlacedNode | undefined {
  const [dx, dy] = DIRECTIONS[key] ?? [0, 0];
  let best: { node: PlacedNode; cost: number } | undefined;
  for (const node of nodes) {
    const ahead = (node.x - from.x) * dx + (node.y - from.y) * dy;
    const aside = Math.abs((node.x - from.x) * dy + (node.y - from.y) * dx);
    const cost = ahead + aside * (dx === 0 ? 0.5 : 4);
    if (ahead > 1 && (!best || cost < best.cost)) best = { node, cost };
  }
  return best?.node;
}
