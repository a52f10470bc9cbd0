import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import type { DrawnNode } from "../../../inspect/portable/index.js";
import { Icon } from "../icon.js";
import { Declarations, Facts } from "./declarations.js";
import { Links, ProblemCard, Section } from "./parts.js";

const EXPLANATIONS = {
  missing: "This name is required, but no module or package has it.",
  unresolved: "No layer has this module.",
  unowned: "These are the project's files that lie in no module.",
};

export function NodePanel({ node }: { node: DrawnNode }): JSX.Element {
  const { catalogue, select } = useContext(Links);
  const module = catalogue.module(node.id);
  const incoming = catalogue.drawing.edges
    .filter(({ from, to }) => to === node.id && from !== node.id)
    .flatMap(({ from, problems }) => problems.map((problem) => ({ owner: from, problem })))
    .filter(({ problem }) => !node.problems.some(({ message }) => message === problem.message));
  return (
    <>
      <div class="title">
        <h2>{node.name}</h2>
        <button class="plain" title="Clear (Esc)" aria-label="Clear the selection" onClick={() => select(undefined)}>
          <Icon name="close" />
        </button>
      </div>
      <p class="description">{node.kind === "module" ? node.description : EXPLANATIONS[node.kind]}</p>
      {module && <Facts module={module} />}
      <Section title="Problems" items={node.problems} preview={4}>
        {(problem) => <ProblemCard problem={problem} />}
      </Section>
      <Section title="Problems that lead here" items={incoming} preview={3}>
        {(entry) => <ProblemCard {...entry} />}
      </Section>
      {module && <Declarations module={module} />}
    </>
  );
}
