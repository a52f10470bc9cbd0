import { watch } from "node:fs";
import type { FSWatcher } from "node:fs";
import { MortiseError } from "../../core/diagnostics/index.js";
import { reasonOf } from "./file-fault.js";
import { childPath } from "./paths.js";

/** Tells of the entries of `folder` that change. Gives nothing if it is gone, and throws if the system has no room. */
export function watchFolder(folder: string, onChange: (path: string) => void): FSWatcher | undefined {
  try {
    const watcher = watch(folder, (_event, name) => onChange(name ? childPath(folder, name) : folder));
    return watcher.on("error", () => onChange(folder));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ENOSPC" && code !== "EMFILE") return undefined;
    const reason = code === "ENOSPC" ? "the system's limit on watches is reached" : reasonOf(error);
    const hint = 'raise the limit, or add large folders to "ignore" in mortise.config.json';
    throw new MortiseError("usage", `${folder} can't be watched: ${reason}`, { hint });
  }
}
