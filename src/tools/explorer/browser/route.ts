import { useLayoutEffect, useState } from "preact/hooks";
import type { Grouping } from "../../inspect/portable/index.js";
import type { Catalogue, View } from "./catalogue.js";
import { edgesBetween } from "./groups.js";
import type { Opened } from "./groups.js";

export interface Route extends Opened {
  readonly view: View;
  readonly selected: string | undefined;
  /** Absent if nothing tells the modules apart. */
  readonly grouping: Grouping | undefined;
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
    const { view, selected, grouping, group, target } = { ...route, ...change };
    const by = grouping === catalogue.groupings[0] ? undefined : grouping;
    const parts = { view, by, group: group?.name, to: target?.name, module: selected };
    const given = Object.entries(parts).filter((entry): entry is [string, string] => entry[1] !== undefined);
    const hash = `#${new URLSearchParams(given)}`;
    setRoute(routeOf(catalogue, hash));
    location.hash = hash;
  }
  return [route, go];
}

function routeOf(catalogue: Catalogue, hash: string): Route {
  const parameters = new URLSearchParams(hash.slice(1));
  const asked = catalogue.views.find((view) => view === parameters.get("view"));
  const selected = catalogue.node(parameters.get("module") ?? (asked ? undefined : catalogue.drawing.focus?.[0]))?.id;
  const { home } = catalogue;
  const wanted = asked ?? (selected !== undefined && !catalogue.isSmall ? "neighbours" : home);
  const view = wanted === "neighbours" && selected === undefined ? home : wanted;
  const grouping = catalogue.groupings.find((each) => each === parameters.get("by")) ?? catalogue.groupings[0];
  const route = { view, selected, grouping, group: undefined, target: undefined };
  if (view !== "groups") return route;

  const groups = catalogue.groups(grouping);
  const [group, other] = ["group", "to"].map((key) => groups.find(({ name }) => name === parameters.get(key)));
  const edges = group && other && other !== group ? edgesBetween(catalogue.drawing, group, other) : [];
  const target = edges.length > 0 ? other : undefined;
  if (selected === undefined || edges.some(({ from, to }) => from === selected || to === selected)) {
    return { ...route, group, target };
  }
  // A module that is selected has to be in sight.
  return { ...route, group: groups.find(({ nodes }) => nodes.some(({ id }) => id === selected)) };
}
