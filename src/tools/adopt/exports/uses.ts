import { withoutCodeExtension } from "../../../core/descriptor/index.js";
import type { ModuleTarget } from "../../../core/graph/index.js";
import type { ImportingFile } from "../../../project/imports/index.js";
import type { Checker } from "../../check/index.js";

/** An import that goes through a module's exports, or would have to. */
export interface Use {
  readonly importer: ImportingFile;
  readonly target: ModuleTarget;
}

/** By the folder of the module that is imported. A module's import of itself counts only if it is by name. */
export function usesByModule({ files }: Checker): Map<string, Use[]> {
  const uses = new Map<string, Use[]>();
  for (const { importer, imports } of files.values()) {
    for (const landing of imports.flatMap(({ landings }) => landings)) {
      if (landing.kind !== "module") continue;
      const { root } = landing.reference;
      if (root === importer.module?.reference.root && landing.subpath === undefined) continue;
      if (!uses.has(root)) uses.set(root, []);
      uses.get(root)!.push({ importer, target: landing });
    }
  }
  return uses;
}

/** The subpath to export a file under: its path, without the extension that imports of code leave out. */
export function subpathFor(path: string): string {
  const subpath = withoutCodeExtension(path).replace(/\/index$/, "");
  return subpath === "." ? "./index" : subpath;
}

/** The entries of a descriptor's `exports`. */
export type WrittenExports = Record<string, string | object>;

/** Adds an entry under the first of `subpaths` that no other file has. */
export function addExport(exports: WrittenExports, subpaths: readonly string[], entry: string | object): void {
  const isSame = (subpath: string): boolean => JSON.stringify(exports[subpath]) === JSON.stringify(entry);
  const subpath = subpaths.find((each) => !Object.hasOwn(exports, each) || isSame(each));
  if (subpath !== undefined) exports[subpath] = entry;
}
