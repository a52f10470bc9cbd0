import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import type { DrawnNode } from "../../../inspect/portable/index.js";
import { Declarations, Facts } from "./declarations.js";
import { Links, Title } from "./parts.js";
import { Problems } from "./problems.js";

const EXPLANATIONS: Partial<Record<DrawnNode["kind"], string>> = {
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
      <Title text={node.name} onClose={() => select(undefined)} />
      <p class="description">{node.kind === "module" ? node.description : EXPLANATIONS[node.kind]}</p>
      {module && <Facts module={module} />}
      <Problems title="Problems" entries={node.problems.map((problem) => ({ problem }))} />
      <Problems title="Problems that lead here" entries={incoming} />
      {module && <Declarations module={module} />}
    </>
  );
}
