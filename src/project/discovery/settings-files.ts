import { LOCK_FILES } from "./lock-files.js";

const OF_PACKAGES = new Set(["package.json", "pnpm-workspace.yaml", "deno.lock", ...LOCK_FILES]);

export function isTsconfigName(name: string): boolean {
  // The first test spares most names of a large project the second.
  return name.startsWith("sconfig.", 1) && /^[jt]sconfig(\..+)?\.json$/.test(name);
}

/** Whether a file of this name decides what imports mean in its folder and below: a package.json, lock file or tsconfig. */
export function isToolSettings(name: string): boolean {
  return OF_PACKAGES.has(name) || isTsconfigName(name);
}
