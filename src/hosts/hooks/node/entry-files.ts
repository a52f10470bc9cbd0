// The script of a thread or child process is named by a path, which no hook is asked about.
import { statSync } from "node:fs";
import { dirname, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { gateFor } from "./gates.js";
import { resolveFrom } from "./resolve-from.js";

/** The file at `path` or, where there is none, the one that stands for it: its source, or what it was compiled to. */
export function entryFileOf(path: string): string | undefined {
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
    const gate = gateFor(path)?.gate;
    return gate && fileURLToPath(resolveFrom(gate, path, dirname(path) + sep, "require"));
  } catch {
    // Node has its own error for a script that isn't there.
    return undefined;
  }
}

export function isModuleFile(file: string): boolean {
  const project = gateFor(file)?.gate.project;
  return project?.modules.ownerOf(project.tree.realPath(file) ?? file).kind === "module";
}
