import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { counted } from "../../../../core/diagnostics/index.js";
import { hasError } from "../../../inspect/portable/index.js";
import type { Problem } from "../../../inspect/portable/index.js";
import { Links, ModuleLink, ProblemCard, Section } from "./parts.js";

const KEYS = [
  ["/", "search, then ↑ ↓ or Enter"],
  ["← ↑ ↓ →", "move within the diagram"],
  ["Enter", "select; again, show neighbours"],
  ["+ − 0", "zoom in, out, to fit"],
  ["Esc", "clear"],
];

/** What the panel shows while nothing is selected. */
export function ProjectPanel(): JSX.Element {
  const { catalogue } = useContext(Links);
  const { layers, nodes } = catalogue.drawing;
  const urgency = (problem: Problem): number => (hasError({ problems: [problem] }) ? 2 : Number(!problem.baselined));
  const problems = catalogue.nodes
    .flatMap(({ id, problems }) => problems.map((problem) => ({ owner: id, problem })))
    .sort((a, b) => urgency(b.problem) - urgency(a.problem));
  return (
    <>
      <h2>{catalogue.title}</h2>
      <p class="note">
        Select a module to see its declarations and what depends on it. Double-click for its neighbours.
      </p>
      <Section title="Problems" items={problems} preview={5}>
        {(entry) => <ProblemCard {...entry} />}
      </Section>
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
