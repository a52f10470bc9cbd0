import { createContext } from "preact";
import type { ComponentChildren, JSX } from "preact";
import { useContext, useState } from "preact/hooks";
import { placeOf } from "../../../../core/diagnostics/index.js";
import type { Problem } from "../../../inspect/portable/index.js";
import { toneOf } from "../catalogue.js";
import type { Catalogue } from "../catalogue.js";

/** Lets any part of a panel lead to a module. */
export const Links = createContext<{ catalogue: Catalogue; select: (id: string | undefined) => void }>(undefined!);

/** Only text, if the module isn't on this page. */
export function ModuleLink({ id }: { id: string }): JSX.Element {
  const { catalogue, select } = useContext(Links);
  if (!catalogue.node(id)) return <span>{id}</span>;
  function follow(): void {
    select(id);
    // The link goes with the panel that it is in, and would take the keyboard's place along.
    requestAnimationFrame(() => document.querySelector<HTMLElement>(".panel")!.focus());
  }
  return (
    <button class="link" onClick={follow}>
      {id}
    </button>
  );
}

export function ModuleLinks({ ids, separator = ", " }: { ids: readonly string[]; separator?: string }): JSX.Element {
  return <>{ids.map((id, index) => [index > 0 && separator, <ModuleLink id={id} />])}</>;
}

export function Tag({ children }: { children: ComponentChildren }): JSX.Element {
  return <span class="tag">{children}</span>;
}

interface SectionProps<Item> {
  readonly title: string;
  readonly items: readonly Item[];
  /** How many to show until the rest is asked for. */
  readonly preview?: number;
  readonly children: (item: Item) => ComponentChildren;
}

/** A titled list; nothing if it is empty. */
export function Section<Item>({ title, items, preview = 8, children }: SectionProps<Item>): JSX.Element | null {
  const [isOpen, setOpen] = useState(false);
  if (items.length === 0) return null;
  const isLong = items.length > preview + 2;
  return (
    <section aria-label={title}>
      <h3>
        {title} <span class="number">{items.length}</span>
      </h3>
      <ul>
        {(isLong && !isOpen ? items.slice(0, preview) : items).map((item) => (
          <li>{children(item)}</li>
        ))}
      </ul>
      {isLong && (
        <button class="link more" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? "Show fewer" : `Show all ${items.length}`}
        </button>
      )}
    </section>
  );
}

/** With `owner` it is an entry of the project's list, which leads to the module and leaves the hint for there. */
export function ProblemCard({ problem, owner }: { problem: Problem; owner?: string }): JSX.Element {
  return (
    <div class="problem" data-tone={toneOf({ problems: [problem] })}>
      <p class="heading">
        <strong>{problem.code}</strong>
        {problem.baselined && <Tag>in the baseline</Tag>}
        {owner !== undefined && <ModuleLink id={owner} />}
      </p>
      <p>{problem.message}</p>
      {problem.file && <code>{placeOf(problem)}</code>}
      {owner === undefined && problem.hint && <p class="note">Hint: {problem.hint}</p>}
    </div>
  );
}
