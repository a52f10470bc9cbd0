import { appendFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/**
 * Names the file in which a program under `run --watch` lists what it loads, one path in JSON to a line. Its hook
 * thread, its other threads and its cluster workers can all add to a file, and none of them needs a channel for it.
 */
export const WATCH_LIST_VARIABLE = "MORTISE_WATCH_LIST";

let list: string | undefined;
const listed = new Set<string>();

/** Called with each URL that an import or a require has led to. */
export function noteLoaded(url: string): void {
  list ??= process.env[WATCH_LIST_VARIABLE] ?? "";
  if (!list || !url.startsWith("file:") || url.includes("/node_modules/") || listed.has(url)) return;
  listed.add(url);
  try {
    appendFileSync(list, `${JSON.stringify(fileURLToPath(url))}\n`);
  } catch {
    // The program has outlived its watcher.
  }
}
