import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { counted } from "../../../core/diagnostics/index.js";
import { withoutImpliedEdges } from "../../inspect/portable/index.js";
import type { Drawing } from "../../inspect/portable/index.js";
import type { Catalogue } from "./catalogue.js";
import { frameIn } from "./diagram/camera.js";
import { Diagram } from "./diagram/diagram.js";
import { Legend } from "./diagram/legend.js";
import { layOutLayered } from "./layout/layered.js";
import type { Size } from "./layout/layout.js";
import { layOutOverview } from "./layout/overview.js";
import type { Route } from "./route.js";
import { Emphasis, neighbourhood } from "./scene.js";
import { Toolbar } from "./toolbar.js";
import type { Filters } from "./toolbar.js";

/** Laying out more takes seconds, and gives a tangle. */
const MOST_EDGES_UNASKED = 260;
/** With more edges than this, the whole graph starts out reduced. */
const MOST_EDGES_UNREDUCED = 30;

interface StageProps {
  readonly catalogue: Catalogue;
  readonly route: Route;
  readonly matches: ReadonlySet<string> | undefined;
  readonly go: (change: Partial<Route>) => void;
}

/** The diagram, with its controls. */
export function Stage({ catalogue, route: { view, selected }, matches, go }: StageProps): JSX.Element {
  const [filters, setFilters] = useState<Filters>({
    services: true,
    implied: catalogue.drawing.edges.length <= MOST_EDGES_UNREDUCED,
    depth: 1,
  });
  const [insisted, setInsisted] = useState<Drawing>();
  const canvas = useRef<HTMLDivElement>(null);
  const frame = useFrame(canvas);

  const whole = useMemo(() => {
    const { drawing } = catalogue;
    return filters.services ? drawing : { ...drawing, edges: drawing.edges.filter(({ kind }) => kind !== "service") };
  }, [catalogue, filters.services]);
  const centre = view === "neighbours" ? selected : undefined;
  const shown = useMemo(() => {
    if (centre !== undefined) return neighbourhood(whole, centre, filters.depth);
    return view === "graph" && !filters.implied ? withoutImpliedEdges(whole) : whole;
  }, [whole, view, centre, filters]);
  const isTooLarge = view !== "overview" && shown.edges.length > MOST_EDGES_UNASKED && insisted !== shown;
  const layout = useMemo(() => {
    if (!frame || isTooLarge || shown.nodes.length === 0) return undefined;
    return view === "overview" ? layOutOverview(shown, frame) : layOutLayered(shown, frame);
  }, [shown, view, frame, isTooLarge]);
  const emphasis = useMemo(() => new Emphasis(whole, selected, matches), [whole, selected, matches]);

  const open = (id: string | undefined): void => go({ view: "neighbours", selected: id });
  const someModule = (): string | undefined => selected ?? catalogue.mostDependedOn(1)[0]?.[0] ?? whole.nodes[0]?.id;
  return (
    <main class="stage">
      <Toolbar
        view={view}
        filters={filters}
        hasServices={catalogue.drawing.edges.some(({ kind }) => kind === "service")}
        onView={(next) => (next === "neighbours" ? open(someModule()) : go({ view: next }))}
        onFilters={(change) => setFilters({ ...filters, ...change })}
      />
      <div class="canvas" ref={canvas}>
        {layout && (
          <Diagram
            layout={layout}
            emphasis={emphasis}
            selected={selected}
            sparse={view === "overview"}
            onSelect={(id) => (id !== undefined || view !== "neighbours") && go({ selected: id })}
            onOpen={open}
          />
        )}
        {isTooLarge && <TooLarge drawing={shown} onInsist={() => setInsisted(shown)} />}
      </div>
      <footer class="footer">
        <p class="status" role="status">
          {selected !== undefined && <Reach emphasis={emphasis} />}
          {selected === undefined &&
            view === "overview" &&
            "By level: each module comes before those that it requires."}
          {view === "graph" && shown !== whole && (
            <span>{counted(whole.edges.length - shown.edges.length, "implied edge")} hidden</span>
          )}
        </p>
        <Legend drawing={whole} />
      </footer>
    </main>
  );
}

function Reach({ emphasis: { dependents, dependencies } }: { emphasis: Emphasis }): JSX.Element {
  // Both include the selected module.
  return (
    <>
      <span data-role="dependent">{counted(dependents.size - 1, "dependent")}</span>
      <span data-role="dependency">depends on {dependencies.size - 1}</span>
    </>
  );
}

function TooLarge({ drawing, onInsist }: { drawing: Drawing; onInsist: () => void }): JSX.Element {
  return (
    <div class="notice">
      <h2>
        {counted(drawing.nodes.length, "module")} and {counted(drawing.edges.length, "edge")}
      </h2>
      <p>
        That many take a while to lay out and are hard to read. The overview or a module's near neighbours say more.
      </p>
      <button onClick={onInsist}>Draw them anyway</button>
    </div>
  );
}

/** The room that `element` has for a diagram. Small changes don't count, since each one costs a layout. */
function useFrame(element: RefObject<HTMLElement>): Size | undefined {
  const [frame, setFrame] = useState<Size>();
  useLayoutEffect(() => {
    function measure(): void {
      const now = frameIn(element.current!.getBoundingClientRect());
      const isNear = (old: Size): boolean => Math.hypot(old.width - now.width, old.height - now.height) < 48;
      setFrame((old) => (old && isNear(old) ? old : now));
    }
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, [element]);
  return frame;
}
