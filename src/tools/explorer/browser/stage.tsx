import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { counted } from "../../../core/diagnostics/index.js";
import { idOfGroup, withoutImpliedEdges } from "../../inspect/portable/index.js";
import type { Drawing, DrawnEdge, Group } from "../../inspect/portable/index.js";
import type { Catalogue, View } from "./catalogue.js";
import { frameIn } from "./diagram/camera.js";
import { Diagram } from "./diagram/diagram.js";
import { Legend } from "./diagram/legend.js";
import { edgesOfGroup, groupScene, withoutLightImpliedEdges } from "./groups.js";
import { layOutLayered } from "./layout/layered.js";
import type { Size } from "./layout/layout.js";
import { layOutOverview } from "./layout/overview.js";
import type { Route } from "./route.js";
import { Emphasis, neighbourhood } from "./scene.js";
import { Toolbar } from "./toolbar.js";
import type { Filters } from "./toolbar.js";

/** Laying out more takes seconds, and gives a tangle. */
const MOST_EDGES_UNASKED = 260;
/** Between groups, more than these hide each other. */
const MOST_COUNTED_EDGES = 20;

interface StageProps {
  readonly catalogue: Catalogue;
  /** The project's graph, without the edges that the filters hide. */
  readonly whole: Drawing;
  readonly route: Route;
  readonly filters: Filters;
  readonly matches: ReadonlySet<string> | undefined;
  readonly go: (change: Partial<Route>) => void;
  readonly onFilters: (change: Partial<Filters>) => void;
}

/** The diagram, with its controls. */
export function Stage({ catalogue, whole, route, filters, matches, go, onFilters }: StageProps): JSX.Element {
  const { view, selected, group, target } = route;
  const [insisted, setInsisted] = useState<Drawing>();
  const canvas = useRef<HTMLDivElement>(null);
  const frame = useFrame(canvas);

  const groups = catalogue.groups(route.grouping);
  const centre = view === "neighbours" ? selected : undefined;
  const full = useMemo(() => {
    if (centre !== undefined) return neighbourhood(whole, centre, filters.depth);
    return view === "groups" ? groupScene(whole, groups, route) : whole;
  }, [whole, view, centre, filters.depth, groups, group, target]);
  const isSparse = view === "overview" || (group !== undefined && !fitsWithEdges(full));
  const mayReduce =
    view === "graph" || (view === "groups" && !isSparse && !target && full.edges.length > MOST_COUNTED_EDGES);
  const shown = useMemo(() => {
    if (!mayReduce || filters.implied) return full;
    return view === "graph" ? withoutImpliedEdges(full) : withoutLightImpliedEdges(full, MOST_COUNTED_EDGES);
  }, [full, mayReduce, filters.implied]);
  const isTooLarge = !isSparse && shown.edges.length > MOST_EDGES_UNASKED && insisted !== shown;
  const layout = useMemo(() => {
    if (!frame || isTooLarge || shown.nodes.length === 0) return undefined;
    if (!isSparse) return layOutLayered(shown, frame);
    const ofGroup = group ? edgesOfGroup(whole, groups, group) : [];
    const isOpened = ({ from, to }: DrawnEdge): boolean =>
      from === idOfGroup(group!.name) && to === idOfGroup(target!.name);
    return layOutOverview(shown, frame, target ? ofGroup.filter(isOpened) : ofGroup);
  }, [shown, isSparse, frame, isTooLarge]);
  const reached = useMemo(() => new Emphasis(whole, selected, matches), [whole, selected, matches]);
  const emphasis = useMemo(
    () => (view === "groups" ? Emphasis.amongGroups(full, selected, matches) : reached),
    [view, full, reached],
  );

  const groupAt = (id: string | undefined): Group | undefined => groups.find(({ name }) => idOfGroup(name) === id);
  const groupOf = (id: string): Group | undefined =>
    groupAt(id) ?? groups.find(({ nodes }) => nodes.some((node) => node.id === id));
  function select(id: string | undefined): void {
    if (groupAt(id)) go({ selected: undefined, group: groupAt(id), target: undefined });
    else if (id !== undefined || view !== "neighbours") go({ selected: id });
  }
  const open = (id: string | undefined): void => (groupAt(id) ? select(id) : go({ view: "neighbours", selected: id }));
  const someModule = (): string | undefined => selected ?? catalogue.mostDependedOn(1)[0]?.[0] ?? whole.nodes[0]?.id;
  function show(next: View): void {
    if (next === "neighbours") open(someModule());
    else go({ view: next, ...(next === "groups" && { selected: undefined, group: undefined, target: undefined }) });
  }
  const hidden = full.edges.length - shown.edges.length;
  return (
    <main class="stage">
      <Toolbar
        catalogue={catalogue}
        route={route}
        filters={filters}
        mayReduce={mayReduce}
        onView={show}
        go={go}
        onFilters={onFilters}
      />
      <div class="canvas" ref={canvas}>
        {layout && (
          <Diagram
            layout={layout}
            emphasis={emphasis}
            selected={selected}
            sparse={isSparse}
            onSelect={select}
            onOpen={open}
            onOpenEdge={({ from, to }) => go({ selected: undefined, group: groupOf(from), target: groupOf(to) })}
          />
        )}
        {isTooLarge && <TooLarge drawing={shown} onInsist={() => setInsisted(shown)} />}
      </div>
      <footer class="footer">
        <p class="status" role="status">
          {selected !== undefined && <Reach emphasis={reached} />}
          {selected === undefined &&
            isSparse &&
            "By level: each module comes before those that it requires. Point at one for its edges."}
          {view === "groups" && !group && <span>A number counts the edges between modules.</span>}
          {shown !== full && <span>{counted(hidden, "implied edge")} hidden</span>}
        </p>
        <Legend drawing={view === "groups" ? shown : whole} />
      </footer>
    </main>
  );
}

/** Whether an opened group or edge can be read with all its edges drawn. */
function fitsWithEdges({ nodes, edges }: Drawing): boolean {
  return nodes.length <= 22 && edges.length <= 40;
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
