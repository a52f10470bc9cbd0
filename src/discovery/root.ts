import { existsSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { PROJECT_FILE } from "../descriptor/index.js";
import { MortiseError } from "../diagnostics/index.js";
import { childPath, LIMITS, parentPath, salvageJson } from "../files/index.js";

const WORKSPACE_FILES = ["pnpm-workspace.yaml", "lerna.json", "rush.json"];

/** The nearest folder upward with a project file, else with a workspace definition, else with a package.json. */
export function findRoot(start: string): string {
  const folders: string[] = [];
  for (let folder: string | undefined = start; folder !== undefined; folder = parentPath(folder)) folders.push(folder);
  const has = (folder: string, name: string): boolean => existsSync(childPath(folder, name));
  const definesWorkspace = (folder: string): boolean =>
    WORKSPACE_FILES.some((name) => has(folder, name)) ||
    (has(folder, "package.json") && !!salvageJson(childPath(folder, "package.json"), LIMITS.jsonBytes).workspaces);

  return (
    folders.find((folder) => has(folder, PROJECT_FILE)) ??
    folders.find(definesWorkspace) ??
    folders.find((folder) => has(folder, "package.json")) ??
    start
  );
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
