import type { FileTree } from "./file-tree.js";
import { childPath } from "./paths.js";
import type { EntryKind } from "./probes.js";

export interface WalkedEntry {
  readonly path: string;
  readonly name: string;
  readonly kind: EntryKind;
  /** The folder that it is in. */
  readonly folder: string;
}

/** What a visitor returns to stay out of a folder. */
export const SKIP: unique symbol = Symbol("skip");

export interface Walk<State> {
  /** What the entries of the first folder are visited with. */
  readonly state?: State;
  readonly only?: "folders";
  /** For a folder, it returns `SKIP` or the state to visit its entries with. For anything else, the result is ignored. */
  readonly visit: (entry: WalkedEntry, state: State) => State | typeof SKIP;
}

/**
 * Visits what lies below the real folder `start`: depth first, and by name. Links aren't followed, so there is no loop.
 * A folder that can't be listed is empty, and is in the tree's `unlistable`.
 */
export function walk<State = void>(tree: FileTree, start: string, { state, only, visit }: Walk<State>): void {
  // A stack, because folders may nest deeper than calls can.
  const pending: [WalkedEntry, State][] = [];
  const enter = (folder: string, inner: State): void => {
    const listing = tree.listReal(folder);
    const names: string[] = [];
    listing.forEach((kind, name) => (!only || kind === "folder") && names.push(name));
    for (const name of names.sort().reverse())
      pending.push([{ path: childPath(folder, name), name, kind: listing.get(name)!, folder }, inner]);
  };
  enter(start, state as State);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const inner = visit(next[0], next[1]);
    if (next[0].kind === "folder" && inner !== SKIP) enter(next[0].path, inner);
  }
}

/** The files and links below the real folder `start`. `skips` leaves out a file, or a folder with all that is in it. */
export function filesBelow(tree: FileTree, start: string, skips?: (entry: WalkedEntry) => boolean): string[] {
  const files: string[] = [];
  walk(tree, start, {
    visit(entry) {
      if (skips?.(entry)) return SKIP;
      if (entry.kind !== "folder") files.push(entry.path);
      return undefined;
    },
  });
  return files;
}
