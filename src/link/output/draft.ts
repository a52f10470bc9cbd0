import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder } from "../../files/index.js";

const PREFIX = ".mortise-draft-";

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

  /** If it throws, the destination is as it was. */
  publish(): void {
    if (!this.#exists) return renameSync(this.path, this.#destination);

    const aside = `${this.path}-earlier`;
    const movesOf = (from: string, to: string): [string, string][] =>
      readdirSync(from)
        .map((name): [string, string] => [join(from, name), join(to, name)])
        .filter(([path]) => path !== this.path);
    const moves = [...movesOf(this.#destination, aside), ...movesOf(this.path, this.#destination)];
    mkdirSync(aside);
    let done = 0;
    try {
      for (; done < moves.length; done++) renameSync(...moves[done]!);
    } catch (error) {
      for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
      rmSync(aside, { recursive: true });
      throw error;
    }
    for (const folder of [this.path, aside]) rmSync(folder, { recursive: true, force: true });
  }

  discard(): void {
    rmSync(this.#made, { recursive: true, force: true });
  }
}
