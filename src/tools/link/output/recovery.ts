// A link that was killed while it replaced an image has left three folders: the destination, the draft, and the one
// that the earlier image was moved aside to. What is where tells how far it came. This may itself be killed at any step.
import { existsSync, lstatSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder } from "../../../project/files/index.js";
import { ENTRY_FILE } from "../assembly/image.js";
import { additionsTo } from "./additions.js";
import { ASIDE, isAside } from "./draft.js";
import { readInventory } from "./inventory.js";

/** Makes the image in `folder`, which the user calls `name`, whole again, with all that the user had added. */
export function recoverImage(folder: string, name: string): void {
  for (const entry of readdirSync(folder).filter(isAside)) {
    const aside = join(folder, entry);
    const draft = aside.slice(0, -ASIDE.length);
    if (isWhole(draft)) moveMissing(aside, folder);
    else if (existsSync(draft)) moveMissing(draft, folder);
    bringAdditions(aside, folder, join(name, entry));
    // In one step, since half of it would look like a user's files. Within the draft it is nobody's.
    makeFolder(draft);
    renameSync(aside, join(draft, ASIDE));
    rmSync(draft, { recursive: true, force: true });
  }
}

/** If so, none of it has come in yet, and the earlier image is put back. Otherwise the new one is completed. */
function isWhole(draft: string): boolean {
  const inventory = readInventory(draft);
  return inventory !== undefined && [...inventory.keys()].every((path) => existsSync(join(draft, path)));
}

function moveMissing(from: string, to: string): void {
  const names = readdirSync(from).sort((a, b) => Number(a === ENTRY_FILE) - Number(b === ENTRY_FILE));
  for (const name of names) {
    const [source, target] = [join(from, name), join(to, name)];
    const there = lstatSync(target, { throwIfNoEntry: false });
    if (!there) renameSync(source, target);
    else if (there.isDirectory() && lstatSync(source).isDirectory()) moveMissing(source, target);
  }
}

/** Throws, with nothing lost, if one of them has no room in the image. */
function bringAdditions(aside: string, folder: string, name: string): void {
  const current = readInventory(folder) ?? new Map<string, string>();
  const earlier = readInventory(aside) ?? current;
  for (const path of additionsTo({ name, path: aside, earlier }, folder, current).tops) {
    makeFolder(dirname(join(folder, path)));
    renameSync(join(aside, path), join(folder, path));
  }
}
