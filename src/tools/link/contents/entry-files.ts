import { resolve } from "node:path";
import { exportsOfManifest, isDeclarationFile } from "../../../core/descriptor/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { findModuleFile } from "../../../project/discovery/index.js";
import type { Project } from "../../../project/discovery/index.js";
import type { Part } from "./contents.js";

/** The files that the runtime itself loads of a module. Only the root's main file is ever run. */
export function startingFilesOf({ tree }: Project, reference: ModuleReference, isRoot: boolean): string[] {
  const { main, activator, provides } = reference.descriptor;
  const paths = [isRoot ? main : undefined, activator, ...provides.map(({ path }) => path)];
  return paths.flatMap((path) => (path === undefined ? [] : (findModuleFile(tree, reference, path) ?? [])));
}

/** What others may import of a part, under any conditions: files, and the folders of patterns. */
export function exportedPathsOf(project: Project, { root, reference }: Part): { files: string[]; folders: string[] } {
  const { tree, manifests } = project;
  const exports = reference?.descriptor.exports ?? exportsOfManifest(manifests.in(root)?.fields ?? {}) ?? [];
  const paths = exports
    .flatMap(({ targets }) => targets)
    .flatMap(({ path, conditions }) => (conditions.includes("types") ? [] : path));
  return {
    files: paths
      .flatMap((path) =>
        path.includes("*") ? [] : (findModuleFile(tree, reference ?? { root, layouts: [] }, path) ?? []),
      )
      .filter((file) => !isDeclarationFile(file)),
    folders: paths
      .flatMap((path) => (path.includes("*") ? resolve(root, path.replace(/[^/]*\*.*$/, "")) : []))
      .filter((folder) => tree.realPath(folder) === folder),
  };
}
