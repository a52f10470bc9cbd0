import type { JSX } from "preact";
import type { EdgeKind } from "../../inspect/portable/index.js";
import { VIEWS } from "./catalogue.js";
import type { Catalogue, View } from "./catalogue.js";
import type { Route } from "./route.js";

export interface Filters {
  readonly services: boolean;
  /** Between groups, count test requirements too. */
  readonly tests: boolean;
  /** Show requirements that a longer chain also gives. */
  readonly implied: boolean;
  readonly depth: number;
}

const DEPTHS = [1, 2, 3, Infinity];

interface ToolbarProps {
  readonly catalogue: Catalogue;
  readonly route: Route;
  readonly filters: Filters;
  readonly mayReduce: boolean;
  readonly onView: (view: View) => void;
  readonly go: (change: Partial<Route>) => void;
  readonly onFilters: (change: Partial<Filters>) => void;
}

export function Toolbar({ catalogue, route, filters, mayReduce, onView, go, onFilters }: ToolbarProps): JSX.Element {
  const { view, grouping, group } = route;
  const has = (kind: EdgeKind): boolean => catalogue.drawing.edges.some((edge) => edge.kind === kind);
  const toggle = (filter: "services" | "tests" | "implied", text: string, title: string): JSX.Element => (
    <label title={title}>
      <input type="checkbox" checked={filters[filter]} onChange={() => onFilters({ [filter]: !filters[filter] })} />
      {text}
    </label>
  );
  return (
    <div class="toolbar">
      <div class="choices views" role="group" aria-label="View">
        {catalogue.views.map((name) => (
          <button aria-pressed={name === view} onClick={() => onView(name)}>
            {VIEWS[name]}
          </button>
        ))}
      </div>
      {view === "neighbours" && (
        <div class="choices" role="group" aria-label="Depth">
          <span>Depth</span>
          {DEPTHS.map((depth) => (
            <button aria-pressed={depth === filters.depth} onClick={() => onFilters({ depth })}>
              {depth === Infinity ? "All" : depth}
            </button>
          ))}
        </div>
      )}
      {group && (
        <button class="link" title="Close (Esc)" onClick={() => onView("groups")}>
          ← Close
        </button>
      )}
      {view === "groups" && !group && (
        <label>
          By
          <select
            aria-label="Group by"
            value={grouping}
            onChange={({ currentTarget }) => go({ grouping: currentTarget.value })}
          >
            {catalogue.groupings.map((each) => (
              <option value={each}>{each}</option>
            ))}
          </select>
        </label>
      )}
      {view === "groups" && has("test") && toggle("tests", "Tests", "Requirements of test files")}
      {mayReduce && toggle("implied", "Implied edges", "Requirements that a longer chain also gives")}
      {has("service") && toggle("services", "Services", "Edges from consumers to providers")}
    </div>
  );
}
