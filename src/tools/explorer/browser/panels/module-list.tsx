import type { JSX } from "preact";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import type { DrawnNode } from "../../../inspect/portable/index.js";
import { bestMatch, toneOf } from "../catalogue.js";
import { Icon } from "../icon.js";
import { commonScope, scopeOf } from "../layout/labels.js";
import { useShortcuts } from "../shortcuts.js";
import { Links } from "./parts.js";

interface ModuleListProps {
  readonly results: readonly DrawnNode[];
  /** The heading that a node stands under. */
  readonly titleOf: (node: DrawnNode | undefined) => string | undefined;
  readonly query: string;
  readonly selected: string | undefined;
  readonly onQuery: (query: string) => void;
}

/** A search field over a list. The keyboard stays in the field, from where arrow keys move the selection. */
export function ModuleList({ results, titleOf, query, selected, onQuery }: ModuleListProps): JSX.Element {
  const { catalogue, select } = useContext(Links);
  const field = useRef<HTMLInputElement>(null);
  const current = results.findIndex(({ id }) => id === selected);
  useShortcuts({ "/": () => field.current!.select() });
  useLayoutEffect(() => {
    document.getElementById(`result${current}`)?.scrollIntoView({ block: "nearest" });
  }, [current]);

  function onKeyDown(event: KeyboardEvent): void {
    let next: DrawnNode | undefined;
    if (event.key === "ArrowDown") next = results[current + 1];
    else if (event.key === "ArrowUp") next = results[current - 1];
    else if (event.key === "Enter") next = bestMatch(results, query);
    else return;
    event.preventDefault();
    if (next) select(next.id);
  }

  const omittedScope = catalogue.isSmall ? undefined : commonScope(catalogue.nodes);
  return (
    <nav class="finder" aria-label="Modules">
      <label class="search">
        <Icon name="search" />
        <input
          ref={field}
          type="search"
          role="combobox"
          placeholder="Search"
          aria-label="Search modules, services and problems"
          aria-expanded="true"
          aria-controls="results"
          aria-activedescendant={current < 0 ? undefined : `result${current}`}
          autocomplete="off"
          spellcheck={false}
          value={query}
          onInput={({ currentTarget }) => onQuery(currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <kbd>/</kbd>
      </label>
      <ul id="results" role="listbox" aria-label="Modules" tabindex={-1}>
        {results.map((node, index) => [
          titleOf(node) !== titleOf(results[index - 1]) && (
            <li class="heading" role="presentation">
              {titleOf(node)}
            </li>
          ),
          <li id={`result${index}`} role="option" aria-selected={index === current} onClick={() => select(node.id)}>
            <Entry node={node} omittedScope={omittedScope} />
          </li>,
        ])}
      </ul>
      {results.length === 0 && <p class="note">No module matches.</p>}
    </nav>
  );
}

/** A long name wraps, since names that are cut short tend to look the same. */
function Entry({ node, omittedScope }: { node: DrawnNode; omittedScope: string | undefined }): JSX.Element {
  const scope = scopeOf(node.name);
  return (
    <>
      <span class="name" title={node.id}>
        {scope !== omittedScope && <span class="scope">{scope}</span>}
        {node.name.slice(scope.length)}
      </span>
      {node.open && <span class="open" role="img" title="open: exports by a catch-all" aria-label="open" />}
      {node.problems.length > 0 && (
        <span class="count" data-tone={toneOf(node)}>
          {node.problems.length}
        </span>
      )}
    </>
  );
}
