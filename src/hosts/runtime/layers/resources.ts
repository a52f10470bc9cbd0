import { isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Project } from "../../../project/discovery/index.js";
import { findPaths, Inputs, isInside, relativePath } from "../../../project/files/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";

// Resources are data that may change while the program runs, so nothing here is remembered.

export function findResource(project: Project, module: ResolvedModule, name: string): URL | undefined {
  if (leavesFolder(name)) return undefined;
  for (const folder of [module, ...module.reads].flatMap((each) => foldersOf(project, each))) {
    const file = realFileIn(folder, resolve(folder, name));
    if (file) return pathToFileURL(file);
  }
  return undefined;
}

export function findResources(project: Project, module: ResolvedModule, glob: string): URL[] {
  if (glob === "" || leavesFolder(glob)) return [];
  return [module, ...module.reads].flatMap((each) => {
    const byName = resourcesOf(project, each, glob);
    return [...byName.keys()].sort().map((name) => pathToFileURL(byName.get(name)!));
  });
}

/** The real files of one module's own resources that match, by name. */
export function resourcesOf(project: Project, module: ResolvedModule, glob: string): Map<string, string> {
  const byName = new Map<string, string>();
  for (const folder of foldersOf(project, module).reverse()) {
    for (const path of findPaths(folder, [glob])) {
      const file = realFileIn(folder, path);
      if (file) byName.set(relativePath(folder, path), file);
    }
  }
  return byName;
}

/** The real folders of one module's resources, the patch's first. */
function foldersOf(project: Project, { name, descriptor, reference }: ResolvedModule): string[] {
  const patched = project.patchOf(name)?.resources;
  const folders = [
    patched === undefined ? [] : resolve(project.root, patched),
    descriptor.resources === undefined ? [] : resolve(reference.root, descriptor.resources),
  ];
  return folders.flat().flatMap((folder) => Inputs.probe("realPath", folder) ?? []);
}

function leavesFolder(name: string): boolean {
  return isAbsolute(name) || /(^|[/\\{,])\.\.([/\\},]|$)/.test(name);
}

/** Only the file system knows where a link leads. */
function realFileIn(folder: string, path: string): string | undefined {
  const file = Inputs.probe("realPath", path);
  return file && isInside(folder, file) && Inputs.probe("kind", file) === "file" ? file : undefined;
}
