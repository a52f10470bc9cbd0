import { basename } from "node:path";
import { runtimeEntries } from "./runtime-entries.js";

/** The entry points that a running program can reach. */
const RUNTIME_ENTRIES = ["index", "hook-thread", ...Object.keys(runtimeEntries)].map((name) => `${name}.js`);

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
