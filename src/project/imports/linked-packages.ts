import { resolve } from "node:path";
import { matchSubpath, subpathMapOf } from "../../core/descriptor/index.js";
import type { Project } from "../discovery/index.js";
import { publishedFile } from "./module-imports.js";

// Packages whose files lie in the project: links, aliases and workspaces.

/** The real folder of the package `name` for a file in `from`: where it is installed, or where an install would link it. */
export function packageFolderOf(project: Project, from: string, name: string): string | undefined {
  const listing = project.manifests.listing(from, name);
  const wanted = listing?.wanted ?? "";
  const path = /^(?:link:|file:|portal:|workspace:(?=\.))(.+)$/.exec(wanted)?.[1];
  const alias = /^workspace:(@?[^@]+)@/.exec(wanted)?.[1];
  return (
    (path && project.tree.realPath(resolve(listing!.manifest.folder, path))) ??
    (alias && project.packageNamed(alias)?.folder) ??
    project.manifests.installed(from, name) ??
    (wanted.startsWith("workspace:") ? project.packageNamed(name)?.folder : undefined)
  );
}

/** The file behind a subpath of the plain package in `home`; none if its `exports` hide that subpath. */
export function linkedFile(
  project: Project,
  home: string,
  subpath: string,
  conditions: readonly string[],
): string | undefined {
  const exports = project.manifests.in(home)?.fields.exports;
  if (exports && !matchSubpath(subpathMapOf(exports), subpath)?.targets.length) return undefined;
  return publishedFile(project, { root: home, layouts: [] }, subpath, conditions);
}
