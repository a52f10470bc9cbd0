import { dirname } from "node:path";
import type { Project } from "../../discovery/index.js";
import type { ImportLocator } from "../import-locator.js";
import type { ImportingFile, Landing } from "../landing.js";

/** The file that has a reference, and what it takes to follow one. */
export interface Site {
  readonly project: Project;
  readonly locator: ImportLocator;
  readonly importer: ImportingFile;
}

export function isOtherModule({ importer }: Site, landing: Landing): boolean {
  return landing.kind === "module" && landing.reference.root !== importer.module?.reference.root;
}

/** Whether the real path `folder` belongs to a module that is not the importer's. */
export function isOtherModulesFolder({ project, importer }: Site, folder: string): boolean {
  const owner = project.modules.ownerOfFolder(folder);
  return owner.kind === "module" && owner.reference.root !== importer.module?.reference.root;
}

/** The absolute paths that `path` may stand for. To a bundler, "/src/a" starts at the application's folder. */
export function placesOf({ project, locator, importer }: Site, path: string): string[] {
  if (!path.startsWith("/")) return locator.placesOf(importer, path);
  const served = project.manifests.nearest(dirname(importer.file))?.folder ?? project.root;
  return locator.placesOf({ ...importer, file: `${served}/index.html`, folder: served }, `.${path}`);
}
