import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Catalogue } from "./catalogue.js";
import { Header } from "./header.js";
import { Links } from "./panels/parts.js";
import { ModuleList } from "./panels/module-list.js";
import { NodePanel } from "./panels/node-panel.js";
import { ProjectPanel } from "./panels/project-panel.js";
import { useRoute } from "./route.js";
import { useShortcuts } from "./shortcuts.js";
import { Stage } from "./stage.js";

export function App({ catalogue }: { catalogue: Catalogue }): JSX.Element {
  const [route, go] = useRoute(catalogue);
  const [query, setQuery] = useState("");
  const results = useMemo(() => catalogue.search(query), [catalogue, query]);
  const matches = useMemo(() => (query.trim() ? new Set(results.map(({ id }) => id)) : undefined), [results]);
  const selected = catalogue.node(route.selected);
  const select = (id: string | undefined): void => go({ selected: id });
  function search(text: string): void {
    // A selection would outshine the results, except where the diagram is built around it.
    if (selected && route.view !== "neighbours") select(undefined);
    setQuery(text);
  }

  // Escape undoes one thing at a time.
  useShortcuts({ Escape: () => (selected ? select(undefined) : setQuery("")) });
  return (
    <Links.Provider value={{ catalogue, select }}>
      <div class="app">
        <Header catalogue={catalogue} onProblems={() => select(undefined)} />
        <ModuleList results={results} query={query} selected={route.selected} onQuery={search} />
        <Stage catalogue={catalogue} route={route} matches={matches} go={go} />
        <aside class="panel" aria-label="Details" key={route.selected} tabindex={0}>
          {selected ? <NodePanel node={selected} /> : <ProjectPanel />}
        </aside>
      </div>
    </Links.Provider>
  );
}
