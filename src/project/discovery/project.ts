import { dirname } from "node:path";
import { ModuleRegistry } from "./module-registry.js";
import { ProjectFiles } from "./project-files.js";
import { findRoot, realFolder } from "./root.js";

export interface ProjectLocation {
  /** The root itself. */
  readonly root?: string;
  /** A file or folder to look for the root from. Default: the current folder. */
  readonly from?: string;
}

/** A root, its settings, and what has been read below it. Nothing is read twice, so a later look needs `reread`. */
export class Project extends ProjectFiles {
  readonly modules: ModuleRegistry = new ModuleRegistry(this);

  /** Throws `usage` if the root is no folder, and `invalid-project` if the project file is invalid. */
  static open({ root, from }: ProjectLocation = {}): Project {
    return new Project(realFolder(root ?? findRoot(from === undefined ? process.cwd() : nearestFolder(from))));
  }

  /** The same project and settings, with nothing remembered of the files. */
  reread(): Project {
    return new Project(this.root, this.settings, this.tree.redirects);
  }
}

function nearestFolder(path: string): string {
  try {
    return realFolder(path);
  } catch (error) {
    if (dirname(path) === path) throw error;
    return nearestFolder(dirname(path));
  }
}
