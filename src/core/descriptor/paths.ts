export const PROJECT_FILE = "mortise.config.json";

/** Marks a folder that `mortise link` has written, which is no part of a project around it. */
export const IMAGE_FILE = "mortise.image.json";

// The formats write every path with "/", so the core needs nothing of a platform's own rules for paths.

import { quoted } from "../diagnostics/index.js";
import type { Objection } from "./validate.js";

/** A relative path without empty, "." and needless ".." steps. The folder that it starts at is "". */
export function normalizeRelative(path: string): string {
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === "" || step === ".") continue;
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else steps.push(step);
  }
  return steps.join("/");
}

/** A path from a module's root, as "./…". An absolute one stays recognisable, as ".//…". */
export function normalizePath(path: string): string {
  return `./${path.startsWith("/") ? "/" : ""}${normalizeRelative(path)}`;
}

/** Whether a path leads out of the folder that it starts at, on any system. */
export function leavesFolder(path: string): boolean {
  return path.startsWith("/") || /^([a-z]:|\.\.(\/|$))/i.test(normalizeRelative(path));
}

export function objectToBackslash(path: string): Objection | undefined {
  // "\t", "\n", "\r", "\b" and "\f" are escapes in JSON, so a Windows path can arrive with control characters.
  if (!/[\\\p{Cc}]/u.test(path)) return undefined;
  return {
    message: `${quoted(path)} has a backslash or a control character`,
    hint: 'write paths with "/" on every system',
  };
}
