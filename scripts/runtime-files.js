import { basename } from "node:path";

/** The entry points that a running program can reach. */
const RUNTIME_ENTRIES = ["image.js", "index.js", "register.js", "hook-thread.js", "worker.js"];

/** The files of the bundle that a linked image needs, from esbuild's account of its outputs. */
export function runtimeFiles(outputs) {
  const importsByName = new Map(Object.entries(outputs).map(([path, { imports }]) => [basename(path), imports]));
  const needed = new Set(RUNTIME_ENTRIES);
  for (const name of needed) {
    for (const { path } of importsByName.get(name)) {
      if (importsByName.has(basename(path))) needed.add(basename(path));
    }
  }
  return [...needed].sort();
}
