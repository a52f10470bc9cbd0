import { checkProject } from "../check/index.js";
import type { Checker, CheckOptions } from "../check/index.js";
import type { WrittenDescriptor } from "../../core/descriptor/index.js";
import type { Project } from "../../project/discovery/index.js";
import { parseJson } from "../../project/files/index.js";

/** Checks the project as it would be with these descriptor texts, by module folder. Nothing is written. */
export function checkWithDrafts(project: Project, drafts: ReadonlyMap<string, string>, options: CheckOptions): Checker {
  const drafted = project.reread();
  for (const [root, text] of drafts) drafted.modules.define(root, parseJson(text) as WrittenDescriptor);
  return checkProject(drafted, options);
}
