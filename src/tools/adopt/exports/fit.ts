import { posix } from "node:path";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { judgeAccess } from "../../../core/graph/index.js";
import type { Project } from "../../../project/discovery/index.js";
import type { Candidate } from "../repository/candidates.js";
import { addExport, subpathFor } from "./uses.js";
import type { Use, WrittenExports } from "./uses.js";

/** What this many files import is a part of the module's interface. Fewer have strayed past it. */
export const MANY = 3;

/** With so many of its files imported past the entry, a module is a folder of loose files that happens to have one. */
const LOOSE = { files: 10, orFiles: 4, withShare: 1 / 3 };

/** The `exports` that fit how the module is imported; nothing if those that it has by default do. */
export function fitExports(
  project: Project,
  { isProject }: Candidate,
  reference: ModuleReference,
  allUses: readonly Use[],
): WrittenExports | undefined {
  // A map in package.json is its makers' word on what is public.
  if (hasExportsMap(project, reference.root)) return undefined;
  const uses = allUses.filter(({ importer }) => importer.module?.reference.root !== reference.root);
  const deep = uses.filter(
    ({ target }) => judgeAccess({ module: undefined, isTest: false }, target) === "not-exported",
  );
  if (deep.length === 0) return undefined;

  const present = presentExports(reference);
  const hasEntry = Object.keys(present).length > 0;
  const files = countOf(deep, pathOf);
  const isLoose =
    files >= LOOSE.files ||
    (files >= LOOSE.orFiles && deep.length >= uses.length * LOOSE.withShare) ||
    (files > 1 && deep.length === uses.length) ||
    !hasEntry;
  if (!isProject && isLoose) return { ...present, "./*": "./*" };

  const entry = reference.descriptor.exports[0]?.targets[0]?.path;
  const exports = { ...present };
  for (const [folder, group] of groupBy(deep, (use) => topFolderOf(pathOf(use)))) {
    // A package with no entry, such as one of shared settings, is there to be imported file by file.
    const isMeant = (use: Use): boolean => !hasEntry && use.target.subpath !== undefined;
    const isWanted = (some: readonly Use[]): boolean =>
      some.some(isMeant) || countOf(some, ({ importer }) => importer.file) >= MANY;
    if (!isWanted(group)) continue;
    // Opening the folder of the sources or of the entry opens nearly everything, which takes more to justify.
    const holdsAll = folder === "." || /^\.\/(src|lib|dist)$/.test(folder) || !!entry?.startsWith(`${folder}/`);
    const inFolder = countOf(group, pathOf);
    const isWhole = holdsAll ? inFolder >= (hasEntry ? LOOSE.files : LOOSE.orFiles) : isProject || inFolder >= MANY;
    if (isWhole) exports[`${folder}/*`] = `${folder}/*`;
    else for (const [path, some] of groupBy(group, pathOf)) if (isWanted(some)) exportFile(exports, path, some);
  }
  return Object.keys(exports).length > Object.keys(present).length ? exports : undefined;
}

export function hasExportsMap({ manifests }: Project, folder: string): boolean {
  return (manifests.in(folder)?.fields.exports ?? undefined) !== undefined;
}

/** A written `exports` replaces the default one, so the entry has to be said again. */
function presentExports({ descriptor, origins }: ModuleReference): WrittenExports {
  const entries = descriptor.exports.filter(({ targets }) => targets.length > 0);
  return Object.fromEntries(
    entries.map(({ subpath, targets }) => [subpath, origins.exports === "package.json" ? {} : targets[0]!.path]),
  );
}

function exportFile(exports: WrittenExports, path: string, uses: readonly Use[]): void {
  const named = uses.flatMap(({ target }) => target.subpath ?? []).sort();
  if (!path.includes("*")) addExport(exports, [...named, subpathFor(path), path], path);
}

/** Before a build, an import by name may lead to no file. */
function pathOf({ target }: Use): string {
  return target.path ?? target.subpath ?? ".";
}

function topFolderOf(path: string): string {
  return posix.dirname(path).split("/").slice(0, 2).join("/");
}

function countOf(uses: readonly Use[], keyOf: (use: Use) => string): number {
  return new Set(uses.map(keyOf)).size;
}

/** Sorted by key. */
function groupBy(uses: readonly Use[], keyOf: (use: Use) => string): [string, Use[]][] {
  const groups = new Map([...new Set(uses.map(keyOf))].sort().map((key) => [key, [] as Use[]]));
  for (const use of uses) groups.get(keyOf(use))!.push(use);
  return [...groups];
}
