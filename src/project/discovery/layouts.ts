import type { BuildLayout } from "../../core/descriptor/index.js";
import { childPath, isInside, relativePath } from "../files/index.js";
import { bundledLayoutsOf } from "./bundled-layouts.js";
import type { ProjectFiles } from "./project-files.js";
import type { Tsconfig } from "./tsconfig.js";

/** Where the module at `root` builds its sources to. */
export function layoutsOf(project: ProjectFiles, root: string): BuildLayout[] {
  const folderOf = (path: string): string => (path === root ? "./" : `./${relativePath(root, path)}/`);
  const stated = project.tsconfigs
    .namesIn(root)
    .map((name) => project.tsconfigs.at(childPath(root, name)))
    .flatMap((tsconfig) =>
      tsconfig.outDirs.flatMap((outDir) => rootDirsOf(project, tsconfig, root).map((rootDir) => ({ outDir, rootDir }))),
    )
    .filter(({ outDir, rootDir }) => isInside(root, outDir) && isInside(root, rootDir) && !isInside(outDir, rootDir))
    .map(({ outDir, rootDir }) => ({ rootDir: folderOf(rootDir), outDir: folderOf(outDir), bundled: false }));
  const layouts = [...stated, ...bundledLayoutsOf(project, root, stated)];
  return [...new Map(layouts.map((layout) => [JSON.stringify(layout), layout])).values()];
}

/** Without `rootDir`, TypeScript takes the tsconfig's folder or, before version 6, the folder common to all sources. */
function rootDirsOf(project: ProjectFiles, { rootDir, include }: Tsconfig, root: string): string[] {
  if (rootDir !== undefined) return [rootDir];
  const included = include.map((pattern) => pattern.replace(/[/\\][^/\\]*[*?].*$/, ""));
  const likely = included.length === 1 && included[0] !== root ? included : [childPath(root, "src")];
  return [...likely.filter((folder) => project.tree.isFolder(folder)), root];
}
