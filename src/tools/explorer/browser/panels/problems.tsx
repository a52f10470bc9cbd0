import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { counted, placeOf } from "../../../../core/diagnostics/index.js";
import { hasError } from "../../../inspect/portable/index.js";
import type { Problem } from "../../../inspect/portable/index.js";
import { compareNames, toneOf } from "../catalogue.js";
import { List, ModuleLink, Tag } from "./parts.js";

/** With `owner` it is an entry of a wider list, which leads to the module and leaves the hint for there. */
export interface OwnedProblem {
  readonly problem: Problem;
  readonly owner?: string;
}

/** Up to here every problem is shown in full. */
const FEW = 6;

/** A section of problems. Many are grouped by code and then by module, the most urgent first. */
export function Problems({ title, entries }: { title: string; entries: readonly OwnedProblem[] }): JSX.Element | null {
  if (entries.length === 0) return null;
  const byCode = groupedBy(entries, ({ problem }) => `${problem.code} ${problem.baselined}`);
  return (
    <section aria-label={title}>
      <h3>
        {title} <span class="number">{entries.length}</span>
      </h3>
      {entries.length <= FEW ? (
        <Cards entries={byCode.flat()} />
      ) : (
        <List items={byCode} preview={Infinity}>
          {(group) => <CodeGroup entries={group} />}
        </List>
      )}
    </section>
  );
}

function groupedBy(entries: readonly OwnedProblem[], keyOf: (entry: OwnedProblem) => string): OwnedProblem[][] {
  const groups = new Map<string, OwnedProblem[]>();
  for (const entry of entries) if (!groups.get(keyOf(entry))?.push(entry)) groups.set(keyOf(entry), [entry]);
  // What fails the check comes first, then the errors that are accepted for now.
  const urgency = ([first]: readonly OwnedProblem[]): number =>
    hasError({ problems: [first!.problem] }) ? 2 : Number(first!.problem.baselined);
  return [...groups]
    .sort(([keyA, a], [keyB, b]) => urgency(b) - urgency(a) || b.length - a.length || compareNames(keyA, keyB))
    .map(([, group]) => group);
}

function CodeGroup({ entries }: { entries: readonly OwnedProblem[] }): JSX.Element {
  const { problem } = entries[0]!;
  const byModule = groupedBy(entries, ({ owner = "" }) => owner);
  const summary = (
    <>
      <strong data-tone={toneOf({ problems: [problem] })}>{problem.code}</strong>
      {problem.baselined && <Tag>baseline</Tag>}
      <span class="note">
        {byModule.length > 1 ? `${entries.length} in ${counted(byModule.length, "module")}` : entries.length}
      </span>
    </>
  );
  return (
    <Disclosure summary={summary}>
      {byModule.length === 1 ? (
        <Cards entries={entries} />
      ) : (
        <List items={byModule}>
          {(group) => (
            <Disclosure summary={[<span>{group[0]!.owner}</span>, <span class="note">{group.length}</span>]}>
              <Cards entries={group} />
            </Disclosure>
          )}
        </List>
      )}
    </Disclosure>
  );
}

/** Its content is made only when it is opened, since there may be thousands of cards. */
function Disclosure({ summary, children }: { summary: ComponentChildren; children: ComponentChildren }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && children}
    </details>
  );
}

function Cards({ entries }: { entries: readonly OwnedProblem[] }): JSX.Element {
  return (
    <List items={entries} preview={FEW}>
      {({ problem, owner }) => (
        <div class="problem" data-tone={toneOf({ problems: [problem] })}>
          <p class="heading">
            <strong>{problem.code}</strong>
            {problem.baselined && <Tag>in the baseline</Tag>}
            {owner !== undefined && <ModuleLink id={owner} />}
          </p>
          <p>{problem.message}</p>
          {problem.file && <code>{placeOf(problem)}</code>}
          {owner === undefined && problem.details?.map((line) => <p class="note">{line}</p>)}
          {owner === undefined && problem.hint && <p class="note">Hint: {problem.hint}</p>}
        </div>
      )}
    </List>
  );
}
