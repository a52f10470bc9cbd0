import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { foldersUpFrom, isInside, makeFolder } from "../../../project/files/index.js";

const PREFIX = ".mortise-draft-";
/** Ends the name of the folder that holds the earlier image, and a user's files with it, while the two change places. */
const ASIDE = "-earlier";

/** A draft that a killed process has left behind is nobody's file. */
export function isDraft(name: string): boolean {
  return name.startsWith(PREFIX);
}

/**
 * A folder in which an image is written before it takes the place of `destination`. A destination that exists stays
 * the folder that it is, since it may be a mounted volume or someone's current folder. So the draft lies inside it.
 */
export class Draft {
  readonly path: string;
  readonly #destination: string;
  readonly #exists: boolean;
  /** The highest folder that had to be made. */
  readonly #made: string;

  constructor(destination: string, exists: boolean) {
    this.path = join(exists ? destination : dirname(destination), PREFIX + randomUUID());
    this.#destination = destination;
    this.#exists = exists;
    this.#made = makeFolder(this.path)!;
  }

  /**
   * If it throws, the destination is as it was. What is to be `kept` of that is moved and not copied, so it keeps its
   * owner and mode, and a program that has it open goes on writing to it.
   */
  publish(kept: readonly string[]): void {
    const destination = this.#destination;
    if (!this.#exists) return renameSync(this.path, destination);

    const aside = this.path + ASIDE;
    const movesOf = (names: readonly string[], from: string, to: string): [string, string][] =>
      names.map((name) => [join(from, name), join(to, name)]);
    // Other drafts are swept away with the earlier image, unless a crash has left a user's files in them.
    const earlier = readdirSync(destination).filter(
      (name) => join(destination, name) !== this.path && !(isDraft(name) && name.endsWith(ASIDE)),
    );
    for (const path of kept) makeFolder(dirname(join(this.path, path)));
    const moves: [string, string][] = [
      ...movesOf(earlier, destination, aside),
      ...movesOf(readdirSync(this.path), this.path, destination),
      ...movesOf(kept, aside, destination),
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

  discard(): void {
    rmSync(this.path, { recursive: true, force: true });
    const made = foldersUpFrom(dirname(this.path)).filter((folder) => isInside(this.#made, folder));
    try {
      for (const folder of made) rmdirSync(folder);
    } catch {
      // Someone else has put something there meanwhile, such as another image.
    }
  }
}
