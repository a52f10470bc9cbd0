import { join, posix } from "node:path";
import type { ModuleReference, WrittenPatch } from "../../../core/descriptor/index.js";
import { judgeAccess } from "../../../core/graph/index.js";
import { ANY_NAME } from "../../../project/discovery/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { childPath, isInside } from "../../../project/files/index.js";
import type { Checker } from "../../check/index.js";
import { hasExportsMap, MANY } from "./fit.js";
import { usesByModule } from "./uses.js";
import type { Use } from "./uses.js";

/**
 * What other modules' tests need of a package that has an exports map, by its name. It goes in a patch, because `exports`
 * in the descriptor would replace the map and no longer follow it.
 */
export function exportsForTests(checker: Checker, folders: readonly string[]): Record<string, WrittenPatch> {
  const { project } = checker.graph;
  const uses = usesByModule(checker);
  const patches = checker.ownModules.flatMap(({ name, reference }) => {
    if (!folders.includes(reference.root) || !hasExportsMap(project, reference.root) || project.patchOf(name))
      return [];
    const byPath = new Map<string, Use[]>();
    for (const use of uses.get(reference.root) ?? []) {
      const path = sharedPath(project, reference, use);
      if (path !== undefined) byPath.set(path, [...(byPath.get(path) ?? []), use]);
    }
    const entries = [...byPath]
      .filter(([path]) => !reference.descriptor.exports.some(({ subpath }) => subpath === path))
      .filter(([, some]) => new Set(some.map(({ importer }) => importer.file)).size >= MANY)
      .map(([path, some]) => [
        path,
        { path, to: [...new Set(some.map(({ importer }) => importer.module!.name))].sort() },
      ]);
    return entries.length > 0
      ? [[name, { exports: Object.fromEntries(entries) as WrittenPatch["exports"] }] as const]
      : [];
  });
  return Object.fromEntries(patches);
}

/** The path or pattern to export for an import that belongs to tests on both sides. */
function sharedPath(project: Project, owner: ModuleReference, { importer, target }: Use): string | undefined {
  const { path } = target;
  if (!importer.module || path === undefined || path.includes("*")) return undefined;
  if (judgeAccess({ module: undefined, isTest: false }, target) !== "not-exported") return undefined;

  const isTest = (file: string): boolean => project.isTestFile(owner, file);
  const folder = posix.dirname(path);
  // The package's own tests may be a package too, for the sake of their dependencies.
  const { root } = importer.module.reference;
  if (isInside(owner.root, root) && isTest(childPath(root, ANY_NAME)))
    return folder === "." ? path : `${folder.split("/").slice(0, 2).join("/")}/*`;

  if (!importer.isTest || !isTest(join(owner.root, path))) return undefined;
  return isTest(join(owner.root, folder, ANY_NAME)) ? `${folder}/*` : path;
}
