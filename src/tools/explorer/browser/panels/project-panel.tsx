import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { counted } from "../../../../core/diagnostics/index.js";
import { Links, ModuleLink, Section } from "./parts.js";
import { Problems } from "./problems.js";

const KEYS = [
  ["/", "search, then ↑ ↓ or Enter"],
  ["← ↑ ↓ →", "move within the diagram"],
  ["Enter", "select; again, show neighbours"],
  ["+ − 0", "zoom in, out, to fit"],
  ["Esc", "clear, or close the group"],
];

/** What the panel shows while nothing is selected. */
export function ProjectPanel({ showsGroups }: { showsGroups: boolean }): JSX.Element {
  const { catalogue } = useContext(Links);
  const { layers, nodes } = catalogue.drawing;
  const problems = catalogue.nodes.flatMap(({ id, problems }) => problems.map((problem) => ({ owner: id, problem })));
  return (
    <>
      <h2>{catalogue.title}</h2>
      <p class="note">
        {showsGroups
          ? "Click a group to see its modules, or an edge to see the requirements that it counts."
          : "Select a module to see its declarations and what depends on it. Double-click for its neighbours."}
      </p>
      <Problems title="Problems" entries={problems} />
      <Section title="Layers" items={layers.length > 1 ? layers.toReversed() : []}>
        {({ name, parents }) => (
          <>
            <p class="row">
              {name}
              <span class="note">{counted(nodes.filter(({ layer }) => layer === name).length, "module")}</span>
            </p>
            {parents.length > 0 && <p class="note">on {parents.join(", ")}</p>}
          </>
        )}
      </Section>
      <Section title="Most depended on" items={catalogue.mostDependedOn(5).filter(([, count]) => count > 1)}>
        {([id, count]) => (
          <p class="row">
            <ModuleLink id={id} />
            <span class="note">{counted(count, "edge")}</span>
          </p>
        )}
      </Section>
      <Section title="Open modules" items={catalogue.nodes.filter(({ open }) => open)} preview={3}>
        {({ id }) => <ModuleLink id={id} />}
      </Section>
      <section aria-label="Keys">
        <h3>Keys</h3>
        <dl>
          {KEYS.map(([keys, effect]) => [
            <dt>
              <kbd>{keys}</kbd>
            </dt>,
            <dd class="note">{effect}</dd>,
          ])}
        </dl>
      </section>
    </>
  );
}
