import { useLayoutEffect, useState } from "preact/hooks";
import type { Catalogue } from "./catalogue.js";

export const VIEWS = { overview: "Overview", graph: "Whole graph", neighbours: "Neighbours" } as const;
export type View = keyof typeof VIEWS;

export interface Route {
  readonly view: View;
  readonly selected: string | undefined;
}

/** The view and the selection. They live in the address, so that Back works and a link can be passed on. */
export function useRoute(catalogue: Catalogue): [Route, (change: Partial<Route>) => void] {
  const [route, setRoute] = useState(() => routeOf(catalogue, location.hash));
  useLayoutEffect(() => {
    const follow = (): void => setRoute(routeOf(catalogue, location.hash));
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, [catalogue]);

  function go(change: Partial<Route>): void {
    const { view, selected } = { ...route, ...change };
    const hash = `#${new URLSearchParams({ view, ...(selected !== undefined && { module: selected }) })}`;
    setRoute(routeOf(catalogue, hash));
    location.hash = hash;
  }
  return [route, go];
}

function routeOf(catalogue: Catalogue, hash: string): Route {
  const parameters = new URLSearchParams(hash.slice(1));
  const asked = Object.keys(VIEWS).find((view): view is View => view === parameters.get("view"));
  const selected = catalogue.node(parameters.get("module") ?? (asked ? undefined : catalogue.drawing.focus?.[0]))?.id;
  const home = catalogue.isSmall ? "graph" : "overview";
  const view = asked ?? (selected !== undefined && !catalogue.isSmall ? "neighbours" : home);
  return { view: view === "neighbours" && selected === undefined ? home : view, selected };
}
