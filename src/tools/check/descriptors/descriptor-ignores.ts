import { DESCRIPTOR_FILE } from "../../../core/descriptor/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { PositionIndex } from "../../../core/diagnostics/index.js";
import { childPath, LIMITS, locateInJson, readSource, unlessFaulty } from "../../../project/files/index.js";
import { ignoreCommentsInJson } from "../../../project/scan/index.js";
import { IgnoreComments } from "../ignore-comments.js";

/** The ignore comments in a module's descriptor, if it has any. */
export function ignoresInDescriptor({ root, broken }: ModuleReference): IgnoreComments | undefined {
  if (broken) return undefined;
  // `init` checks descriptors before it writes them.
  return unlessFaulty(() => ignoresIn(readSource(childPath(root, DESCRIPTOR_FILE), LIMITS.descriptorBytes)));
}

/** Whether a comment in the descriptor's `text` keeps the requirement at `index`. */
export function isIgnoredRequirement(text: string, index: number): boolean {
  return ignoresIn(text)?.covers("unused-requires", [locateInJson(text)(["requires", index]).line]) ?? false;
}

function ignoresIn(text: string): IgnoreComments | undefined {
  const comments = ignoreCommentsInJson(text);
  return comments.length > 0 ? new IgnoreComments(text, new PositionIndex(text), comments) : undefined;
}
