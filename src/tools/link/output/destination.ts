import { lstatSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { IMAGE_FILE } from "../../../core/descriptor/index.js";
import { MortiseError } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { isInside, reasonOf } from "../../../project/files/index.js";
import type { Contents } from "../contents/contents.js";
import { DRAFT_PREFIX, readInventory } from "./inventory.js";
import type { Inventory } from "./inventory.js";
import { recoverImage } from "./recovery.js";

/** A folder that an image may be written to. */
export interface Destination {
  /** As the user wrote it. */
  readonly name: string;
  /** With every link followed. */
  readonly path: string;
  readonly exists: boolean;
  /** Of the image that is there now. */
  readonly earlier?: Inventory;
}

const ELSEWHERE = "give --out a new or empty folder";

/** Throws `usage` unless `out` is a new folder, an empty one or an earlier image, which it mends if need be. */
export function inspectDestination(project: Project, out: string): Destination {
  const refusal = (fact: string): MortiseError => new MortiseError("usage", `${out} ${fact}`, { hint: ELSEWHERE });
  if (out === "") throw new MortiseError("usage", "--out is empty", { hint: ELSEWHERE });

  let path: string;
  let entries: string[] | undefined;
  try {
    path = realPathOf(resolve(out));
    if (lstatSync(path, { throwIfNoEntry: false })) {
      recoverImage(path, out);
      entries = readdirSync(path).filter((name) => !name.startsWith(DRAFT_PREFIX));
    }
  } catch (error) {
    if (error instanceof MortiseError) throw error;
    throw refusal(`can't hold an image: ${reasonOf(error)}`);
  }
  if (isInside(path, project.root)) throw refusal("holds the project itself");
  if (!entries?.length) return { name: out, path, exists: entries !== undefined };

  const earlier = entries.includes(IMAGE_FILE) ? readInventory(path) : undefined;
  if (!earlier) throw refusal("is neither empty nor an earlier image, so it is not overwritten");
  return { name: out, path, exists: true, earlier };
}

/** An image may lie in the project, but not where it would replace its own sources or be taken for a plugin. */
export function rejectOverlap({ name, path }: Destination, project: Project, contents: Contents): void {
  const source = [...contents.copies.values(), ...contents.compiled.keys()].find((file) => isInside(path, file));
  const plugins = [...contents.pluginFolders].find((folder) => isInside(folder, path) || isInside(path, folder));
  if (source === undefined && plugins === undefined) return;
  const fact =
    plugins === undefined
      ? `holds ${project.label(source!)}, which is to be linked`
      : `overlaps the plugin folder ${project.label(plugins)}`;
  throw new MortiseError("usage", `${name} ${fact}`, { hint: "give --out another folder" });
}

/** The real path that `path` has, or will have once it is made. */
function realPathOf(path: string): string {
  if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync.native(path);
  return join(realPathOf(dirname(path)), basename(path));
}
