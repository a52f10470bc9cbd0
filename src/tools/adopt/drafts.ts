import { checkProject } from "../check/index.js";
import type { Checker, CheckOptions } from "../check/index.js";
import type { WrittenDescriptor } from "../../core/descriptor/index.js";
import type { Project } from "../../project/discovery/index.js";

/** Checks the project as it would be with these descriptors, by module folder. Nothing is written. */
export function checkWithDrafts(
  project: Project,
  drafts: Iterable<readonly [string, WrittenDescriptor]>,
  options: CheckOptions,
): Checker {
  const drafted = project.reread();
  for (const [root, descriptor] of drafts) drafted.modules.define(root, descriptor);
  return checkProject(drafted, options);
}
