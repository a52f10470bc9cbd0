import { chooseTargets, matchSubpath, NODE_CONDITIONS } from "../../../core/descriptor/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { findModuleFile } from "../../../project/discovery/index.js";
import type { Project } from "../../../project/discovery/index.js";

/** The file behind a subpath of a module's exports, if it is there. */
export function exportedFile({ tree }: Project, reference: ModuleReference, subpath: string): string | undefined {
  const targets = matchSubpath(reference.descriptor.exports, subpath)?.targets ?? [];
  return chooseTargets(targets, ["import", ...NODE_CONDITIONS])
    .map((path) => findModuleFile(tree, reference, path))
    .find(Boolean);
}
