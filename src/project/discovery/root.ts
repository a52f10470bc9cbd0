import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { PROJECT_FILE } from "../../core/descriptor/index.js";
import { MortiseError } from "../../core/diagnostics/index.js";
import { childPath, foldersUpFrom, Inputs, LIMITS, salvageJson } from "../files/index.js";

const WORKSPACE_FILES = ["pnpm-workspace.yaml", "lerna.json", "rush.json"];

/** The nearest folder upward with a project file, else with a workspace definition, else with a package.json. */
export function findRoot(start: string): string {
  return findDeclaredRoot(start) ?? foldersUpFrom(start).find((folder) => has(folder, "package.json")) ?? start;
}

/** The nearest folder upward with a project file, else with a workspace definition. */
export function findDeclaredRoot(start: string): string | undefined {
  const folders = foldersUpFrom(start);
  const definesWorkspace = (folder: string): boolean =>
    WORKSPACE_FILES.some((name) => has(folder, name)) ||
    (has(folder, "package.json") && !!salvageJson(childPath(folder, "package.json"), LIMITS.jsonBytes).workspaces);
  return folders.find((folder) => has(folder, PROJECT_FILE)) ?? folders.find(definesWorkspace);
}

function has(folder: string, name: string): boolean {
  return Inputs.probe("targetKind", childPath(folder, name)) !== undefined;
}

export function realFolder(path: string): string {
  try {
    const real = realpathSync.native(resolve(path));
    if (statSync(real).isDirectory()) return real;
  } catch {
    // Whatever the reason, the remedy is the same.
  }
  throw new MortiseError("usage", `${path} is no folder`, { hint: "give the project's root folder" });
}
