import type { JSX } from "preact";
import { VIEWS } from "./route.js";
import type { View } from "./route.js";

export interface Filters {
  readonly services: boolean;
  /** Show requirements that a longer chain also gives. */
  readonly implied: boolean;
  readonly depth: number;
}

const DEPTHS = [1, 2, 3, Infinity];

interface ToolbarProps {
  readonly view: View;
  readonly filters: Filters;
  readonly hasServices: boolean;
  readonly onView: (view: View) => void;
  readonly onFilters: (change: Partial<Filters>) => void;
}

export function Toolbar({ view, filters, hasServices, onView, onFilters }: ToolbarProps): JSX.Element {
  const toggle = (filter: "services" | "implied", text: string, title: string): JSX.Element => (
    <label title={title}>
      <input type="checkbox" checked={filters[filter]} onChange={() => onFilters({ [filter]: !filters[filter] })} />
      {text}
    </label>
  );
  return (
    <div class="toolbar">
      <div class="choices views" role="group" aria-label="View">
        {Object.entries(VIEWS).map(([name, text]) => (
          <button aria-pressed={name === view} onClick={() => onView(name as View)}>
            {text}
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
      {view === "graph" && toggle("implied", "Implied edges", "Requirements that a longer chain also gives")}
      {hasServices && toggle("services", "Services", "Edges from consumers to providers")}
    </div>
  );
}
