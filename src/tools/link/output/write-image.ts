import { chmodSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { IMAGE_FILE } from "../../../core/descriptor/index.js";
import { compareText, MortiseError } from "../../../core/diagnostics/index.js";
import { reasonOf } from "../../../project/files/index.js";
import { ENTRY_FILE } from "../assembly/image.js";
import type { Image, ImageFile } from "../assembly/image.js";
import { additionsTo } from "./additions.js";
import type { Destination } from "./destination.js";
import { Draft } from "./draft.js";
import { digestOf, formatInventory, INVENTORY_FILE } from "./inventory.js";
import type { Inventory } from "./inventory.js";

const MODES = { plain: 0o644, executable: 0o755 };
const FILES_PER_TURN = 200;

export interface Written {
  /** In bytes, by path in the image. */
  readonly sizes: ReadonlyMap<string, number>;
  /** What a user had put into the earlier image, and is in this one too. */
  readonly kept: readonly string[];
}

/** Writes a draft, which takes the place of the destination only once it is whole. `signal` gives up before that. */
export async function writeImage(image: Image, destination: Destination, signal?: AbortSignal): Promise<Written> {
  let draft: Draft | undefined;
  try {
    draft = new Draft(destination.path, destination.exists);
    const { inventory, sizes } = await writeFiles(image, draft.path, signal);
    await setImmediate(undefined, { signal });
    const additions = additionsTo(destination, draft.path, inventory);
    draft.publish(additions.tops);
    return { sizes, kept: additions.paths };
  } catch (cause) {
    draft?.discard();
    if (cause instanceof MortiseError || signal?.aborted) throw cause;
    const hint = "check that it may be written to and has room";
    throw new MortiseError("write-failed", `${destination.name} can't be written: ${reasonOf(cause)}`, { hint, cause });
  }
}

async function writeFiles(
  { files, pluginFolders }: Image,
  draft: string,
  signal: AbortSignal | undefined,
): Promise<{ inventory: Inventory; sizes: Map<string, number> }> {
  const inventory = new Map<string, string>();
  const sizes = new Map<string, number>();
  const folders = new Set<string>();
  // The marker goes first, so that a draft which a crash leaves behind is never taken for a part of the project.
  const paths = [...files.keys()].sort(
    (a, b) => Number(b === IMAGE_FILE) - Number(a === IMAGE_FILE) || compareText(a, b),
  );
  for (const [index, path] of paths.entries()) {
    if (index % FILES_PER_TURN === 0) await setImmediate(undefined, { signal });
    const target = join(draft, path);
    if (!folders.has(dirname(target))) mkdirSync(dirname(target), { recursive: true });
    folders.add(dirname(target));

    const { bytes, isExecutable } = contentOf(files.get(path)!);
    writeFileSync(target, bytes, { flag: "wx" });
    chmodSync(target, isExecutable || path === ENTRY_FILE ? MODES.executable : MODES.plain);
    inventory.set(path, digestOf(bytes));
    sizes.set(path, bytes.length);
  }
  for (const folder of pluginFolders) mkdirSync(join(draft, folder), { recursive: true });
  writeFileSync(join(draft, INVENTORY_FILE), formatInventory(inventory));
  return { inventory, sizes };
}

function contentOf(file: ImageFile): { bytes: Buffer; isExecutable: boolean } {
  if ("text" in file) return { bytes: Buffer.from(file.text), isExecutable: false };
  try {
    return { bytes: readFileSync(file.copyOf), isExecutable: (statSync(file.copyOf).mode & 0o100) !== 0 };
  } catch (cause) {
    const hint = "make it readable, or have git ignore it";
    throw new MortiseError("read-failed", `${file.copyOf} can't be read: ${reasonOf(cause)}`, { hint, cause });
  }
}
