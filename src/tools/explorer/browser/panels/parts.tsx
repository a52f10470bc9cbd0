import { createContext } from "preact";
import type { ComponentChildren, JSX } from "preact";
import { useContext, useState } from "preact/hooks";
import type { Catalogue, Tone } from "../catalogue.js";
import { Icon } from "../icon.js";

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

export function Tag({ tone, children }: { tone?: Tone; children: ComponentChildren }): JSX.Element {
  return (
    <span class="tag" data-tone={tone}>
      {children}
    </span>
  );
}

export function Title({ text, onClose }: { text: string; onClose: () => void }): JSX.Element {
  return (
    <div class="title">
      <h2>{text}</h2>
      <button class="plain" title="Clear (Esc)" aria-label="Clear the selection" onClick={onClose}>
        <Icon name="close" />
      </button>
    </div>
  );
}

interface ListProps<Item> {
  readonly items: readonly Item[];
  /** How many to show until the rest is asked for. */
  readonly preview?: number;
  readonly children: (item: Item) => ComponentChildren;
}

export function List<Item>({ items, preview = 8, children }: ListProps<Item>): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const isLong = items.length > preview + 2;
  return (
    <>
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
    </>
  );
}

interface SectionProps<Item> extends ListProps<Item> {
  readonly title: string;
  /** The title has a name in it, so it isn't put in capitals. */
  readonly isName?: boolean;
}

/** A titled list; nothing if it is empty. */
export function Section<Item>({ title, isName, ...list }: SectionProps<Item>): JSX.Element | null {
  if (list.items.length === 0) return null;
  return (
    <section aria-label={title}>
      <h3 class={isName ? "named" : undefined}>
        {title} <span class="number">{list.items.length}</span>
      </h3>
      <List {...list} />
    </section>
  );
}
