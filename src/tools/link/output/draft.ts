import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { IMAGE_FILE } from "../../../core/descriptor/index.js";
import { foldersUpFrom, isInside, makeFolder } from "../../../project/files/index.js";
import { ENTRY_FILE } from "../assembly/image.js";
import { digestOf, DRAFT_PREFIX } from "./inventory.js";

/** Ends the name of the folder that holds the earlier image, and a user's files with it, while the two change places. */
export const ASIDE = "-earlier";

type Move = readonly [from: string, to: string];

/**
 * A folder in which an image is written before it takes the place of `destination`. A destination that exists stays
 * the folder that it is, since it may be a mounted volume or someone's current folder. So the draft lies inside it.
 */
export class Draft {
  readonly path: string;
  readonly #destination: string;
  readonly #exists: boolean;
  /** Tells the drafts of this destination from those of its neighbours. */
  readonly #prefix: string;
  /** The highest folder that had to be made. */
  readonly #made: string;

  constructor(destination: string, exists: boolean) {
    this.#prefix = `${DRAFT_PREFIX}${digestOf(basename(destination)).slice(0, 8)}-`;
    this.path = join(exists ? destination : dirname(destination), this.#prefix + randomUUID());
    this.#destination = destination;
    this.#exists = exists;
    this.#made = makeFolder(this.path)!;
  }

  /**
   * If it throws, the destination is as it was. What is to be `kept` of that is moved and not copied, so it keeps its
   * owner and mode, and a program that has it open goes on writing to it.
   */
  publish(kept: readonly string[]): void {
    if (this.#exists) return this.#replace(kept);
    renameSync(this.path, this.#destination);
    const parent = dirname(this.#destination);
    const abandoned = readdirSync(parent).filter((name) => name.startsWith(this.#prefix));
    for (const name of abandoned) rmSync(join(parent, name), { recursive: true, force: true });
  }

  discard(): void {
    // While the earlier image lies aside, the next link needs the draft to tell how far this one came.
    if (existsSync(this.path + ASIDE)) return;
    rmSync(this.path, { recursive: true, force: true });
    const made = foldersUpFrom(dirname(this.path)).filter((folder) => isInside(this.#made, folder));
    try {
      for (const folder of made) rmdirSync(folder);
    } catch {
      // Someone else has put something there meanwhile, such as another image.
    }
  }

  /** `recoverImage` relies on the order: all of the earlier image goes out before any of the draft comes in. */
  #replace(kept: readonly string[]): void {
    const destination = this.#destination;
    const aside = this.path + ASIDE;
    const movesOf = (names: readonly string[], from: string, to: string): Move[] =>
      names.map((name) => [join(from, name), join(to, name)]);
    for (const path of kept) makeFolder(dirname(join(this.path, path)));
    // Abandoned drafts are swept away with the earlier image, unless a user's files are in them.
    const earlier = readdirSync(destination).filter((name) => join(destination, name) !== this.path && !isAside(name));
    const fresh = readdirSync(this.path).filter((name) => name !== ENTRY_FILE);
    // Half an image must not start, and must not be taken for a part of the project. So the entry is there only while
    // all else is, and the marker for as long as anything is.
    const rank = (name: string): number => (name === ENTRY_FILE ? 0 : name === IMAGE_FILE ? 2 : 1);
    const moves: Move[] = [
      ...movesOf(
        earlier.sort((a, b) => rank(a) - rank(b)),
        destination,
        aside,
      ),
      ...movesOf(
        fresh.sort((a, b) => rank(b) - rank(a)),
        this.path,
        destination,
      ),
      ...movesOf(kept, aside, destination),
      ...movesOf([ENTRY_FILE], this.path, destination),
      [aside, join(this.path, ASIDE)],
    ];
    mkdirSync(aside);
    let done = 0;
    try {
      for (; done < moves.length; done++) renameSync(...moves[done]!);
    } catch (error) {
      for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
      rmdirSync(aside);
      throw error;
    }
    rmSync(this.path, { recursive: true, force: true });
  }
}

export function isAside(name: string): boolean {
  return name.startsWith(DRAFT_PREFIX) && name.endsWith(ASIDE);
}
