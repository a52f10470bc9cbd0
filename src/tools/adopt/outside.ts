import { posix } from "node:path";
import { compareText } from "../../core/diagnostics/index.js";
import { foldersUpFrom } from "../../project/files/index.js";
import type { Checker } from "../check/index.js";
import { isUnlistedPackage } from "./needs.js";

// What the modules import that is neither a module nor a listed package.

/** With this many importers, an unlisted package is one slip in package.json, and no fault of each import. */
const WIDELY_USED = 10;

/** The packages that many files import although no package.json lists them, with the number of files. */
export function unlistedPackages(checker: Checker): Map<string, number> {
  const { project } = checker.graph;
  const names = checker.ownModules.flatMap((module) =>
    checker.filesOf(module).flatMap(({ imports }) => {
      const packages = new Set(imports.flatMap(({ landing }) => (landing?.kind === "package" ? landing.name : [])));
      const { root } = module.reference;
      const isThere = (name: string): boolean =>
        project.manifests.isLocked(root, name) || project.manifests.installed(root, name) !== undefined;
      return [...packages].filter((name) => isUnlistedPackage(project, module, name) && isThere(name));
    }),
  );
  return new Map([...tally(names)].filter(([, count]) => count >= WIDELY_USED));
}

/** The folders in no module that shipped code imports from, taken as high as they go, with the number of imports. */
export function outsideFolders(checker: Checker): Map<string, number> {
  const { project } = checker.graph;
  const holding = new Set(
    checker.ownModules.flatMap(({ reference }) => foldersUpFrom(reference.root).map((each) => project.label(each))),
  );
  const highest = (folder: string): string => {
    const above = posix.dirname(folder);
    return holding.has(folder) || holding.has(above) || above === folder ? folder : highest(above);
  };
  const places = checker.ownModules
    .flatMap((module) => checker.filesOf(module))
    .flatMap(({ imports }) => imports)
    .flatMap(({ landing, isSound }) =>
      landing?.kind === "unowned" && !isSound ? highest(posix.dirname(landing.path)) : [],
    );
  return tally(places);
}

/** The commonest first. */
function tally(items: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return new Map([...counts].sort(([a, first], [b, second]) => second - first || compareText(a, b)));
}
