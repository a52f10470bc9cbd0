import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { counted } from "../../../../core/diagnostics/index.js";
import { EDGE_MEANINGS, idOfGroup, isForbidden } from "../../../inspect/portable/index.js";
import type { Drawing, DrawnEdge, Group } from "../../../inspect/portable/index.js";
import { compareNames } from "../catalogue.js";
import { edgesBetween, edgesOfGroup } from "../groups.js";
import type { Opened } from "../groups.js";
import { Links, ModuleLink, Section, Tag, Title } from "./parts.js";
import { Problems } from "./problems.js";

interface GroupPanelProps extends Opened {
  readonly drawing: Drawing;
  readonly groups: readonly Group[];
  readonly group: Group;
  readonly onOpen: (opened: Opened) => void;
}

/** What the panel shows for an opened group, or for the opened edge between two. */
export function GroupPanel({ drawing, groups, group, target, onOpen }: GroupPanelProps): JSX.Element {
  const close = (): void => onOpen({ group: undefined, target: undefined });
  if (target) {
    return (
      <>
        <Title text={`${group.name} → ${target.name}`} onClose={close} />
        <EdgeList edges={edgesBetween(drawing, group, target)} />
      </>
    );
  }

  const named = (id: string): Group | undefined => groups.find(({ name }) => idOfGroup(name) === id);
  const edges = edgesOfGroup(drawing, groups, group);
  const row = (edge: DrawnEdge): JSX.Element => {
    const [from, to] = [named(edge.from)!, named(edge.to)!];
    return (
      <p class="row">
        <span class="tags">
          <button class="link" onClick={() => onOpen({ group: from, target: to })}>
            {(from === group ? to : from).name}
          </button>
          <EdgeTags edge={edge} />
        </span>
        <span class="note">{counted(edge.count!, "edge")}</span>
      </p>
    );
  };
  const open = group.nodes.filter((node) => node.open);
  const problems = group.nodes.flatMap(({ id, problems }) => problems.map((problem) => ({ owner: id, problem })));
  return (
    <>
      <Title text={group.name} onClose={close} />
      <p class="description">
        {counted(group.nodes.length, "module")}
        {open.length > 0 && `, ${open.length} of them open`}
      </p>
      <Section title="Depends on" items={edges.filter(({ from }) => named(from) === group)}>
        {row}
      </Section>
      <Section title="Depended on by" items={edges.filter(({ to }) => named(to) === group)}>
        {row}
      </Section>
      <Problems title="Problems" entries={problems} />
      <Section title="Open modules" items={open}>
        {({ id }) => <ModuleLink id={id} />}
      </Section>
    </>
  );
}

function EdgeTags({ edge }: { edge: DrawnEdge }): JSX.Element {
  const isOrdinary = edge.kind === "plain" || (edge.kind === "import" && isForbidden(edge));
  return (
    <>
      {!isOrdinary && <Tag>{EDGE_MEANINGS[edge.kind].replace(/^requires /, "").replace(/ of$/, "")}</Tag>}
      {isForbidden(edge) && <Tag tone="error">forbidden</Tag>}
    </>
  );
}

/** By the module that they lead to, since many modules tend to lean on a few. */
function EdgeList({ edges }: { edges: readonly DrawnEdge[] }): JSX.Element {
  const { catalogue } = useContext(Links);
  const targets = [...new Set(edges.map(({ to }) => to))]
    .map((id) => edges.filter(({ to }) => to === id))
    .sort((a, b) => b.length - a.length || compareNames(a[0]!.to, b[0]!.to));
  const problems = new Map(edges.flatMap(({ from, problems }) => problems.map((problem) => [problem, from] as const)));
  return (
    <>
      <p class="description">
        {counted(edges.length, "edge")} from {counted(new Set(edges.map(({ from }) => from)).size, "module")} to{" "}
        {targets.length}
      </p>
      <Problems title="Problems" entries={[...problems].map(([problem, owner]) => ({ problem, owner }))} />
      {targets.map((leading) => (
        <Section title={`To ${catalogue.node(leading[0]!.to)!.name}`} items={leading} preview={4} isName>
          {(edge) => (
            <p class="tags">
              <ModuleLink id={edge.from} />
              <EdgeTags edge={edge} />
            </p>
          )}
        </Section>
      ))}
    </>
  );
}
