const SETTINGS_FILES = new Set([
  "package.json",
  "package-lock.json",
  "npm-shrinkwrap.json",
  "pnpm-lock.yaml",
  "pnpm-workspace.yaml",
  "yarn.lock",
  "bun.lock",
  "bun.lockb",
  "deno.lock",
]);

/** Whether a file of this name decides what imports mean in its folder and below: a package.json, lock file or tsconfig. */
export function isToolSettings(name: string): boolean {
  return SETTINGS_FILES.has(name) || /^[tj]sconfig(\..+)?\.json$/.test(name);
}
