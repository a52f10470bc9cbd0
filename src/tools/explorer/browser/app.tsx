import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { hasError } from "../../inspect/portable/index.js";
import type { DrawnEdge } from "../../inspect/portable/index.js";
import type { Catalogue } from "./catalogue.js";
import { Header } from "./header.js";
import { GroupPanel } from "./panels/group-panel.js";
import { Links } from "./panels/parts.js";
import { ModuleList } from "./panels/module-list.js";
import { NodePanel } from "./panels/node-panel.js";
import { ProjectPanel } from "./panels/project-panel.js";
import { useRoute } from "./route.js";
import { useShortcuts } from "./shortcuts.js";
import { Stage } from "./stage.js";
import type { Filters } from "./toolbar.js";

/** With more edges than this, the whole graph starts out reduced. */
const MOST_EDGES_UNREDUCED = 30;

export function App({ catalogue }: { catalogue: Catalogue }): JSX.Element {
  const [route, go] = useRoute(catalogue);
  const [query, setQuery] = useState("");
  const [filters, setFilters] = useState<Filters>({
    services: true,
    tests: false,
    implied: catalogue.drawing.edges.length <= MOST_EDGES_UNREDUCED,
    depth: 1,
  });
  const showsGroups = route.view === "groups";
  const groups = catalogue.groups(route.grouping);
  const hidesTests = showsGroups && !filters.tests;
  const whole = useMemo(() => {
    // Tests reach in every direction, and would hide which way the groups depend on each other.
    const isHidden = (edge: DrawnEdge): boolean =>
      edge.kind === "service" ? !filters.services : edge.kind === "test" && hidesTests && !hasError(edge);
    return { ...catalogue.drawing, edges: catalogue.drawing.edges.filter((edge) => !isHidden(edge)) };
  }, [catalogue, filters.services, hidesTests]);

  const headings = useMemo(() => {
    const parts = showsGroups ? groups.map(({ name, nodes }) => ({ title: name, nodes })) : catalogue.bands;
    return new Map(parts.flatMap(({ title, nodes }, place) => nodes.map((node) => [node, { title, place }])));
  }, [catalogue, showsGroups, groups]);
  const results = useMemo(
    () => catalogue.search(query).sort((a, b) => headings.get(a)!.place - headings.get(b)!.place),
    [catalogue, query, headings],
  );
  const matches = useMemo(() => (query.trim() ? new Set(results.map(({ id }) => id)) : undefined), [results]);
  const selected = catalogue.node(route.selected);
  const select = (id: string | undefined): void => go({ selected: id });
  const closeAll = (): void => go({ selected: undefined, group: undefined, target: undefined });
  function search(text: string): void {
    // A selection would outshine the results, except where the diagram is built around it.
    if (selected && route.view !== "neighbours") select(undefined);
    setQuery(text);
  }

  // Escape undoes one thing at a time.
  useShortcuts({ Escape: () => (selected ? select(undefined) : route.group && !query ? closeAll() : setQuery("")) });
  return (
    <Links.Provider value={{ catalogue, select }}>
      <div class="app">
        <Header catalogue={catalogue} onProblems={closeAll} />
        <ModuleList
          results={results}
          titleOf={(node) => node && headings.get(node)!.title}
          query={query}
          selected={route.selected}
          onQuery={search}
        />
        <Stage
          catalogue={catalogue}
          whole={whole}
          route={route}
          filters={filters}
          matches={matches}
          go={go}
          onFilters={(change) => setFilters({ ...filters, ...change })}
        />
        <aside
          class="panel"
          aria-label="Details"
          key={String([route.selected, route.group?.name, route.target?.name])}
          tabindex={0}
        >
          {selected ? (
            <NodePanel node={selected} />
          ) : route.group ? (
            <GroupPanel drawing={whole} groups={groups} group={route.group} target={route.target} onOpen={go} />
          ) : (
            <ProjectPanel showsGroups={showsGroups} />
          )}
        </aside>
      </div>
    </Links.Provider>
  );
}
