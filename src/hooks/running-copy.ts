import { fileURLToPath } from "node:url";

// The bundle is one flat folder, so each of its chunks finds the entry points beside itself.

/** What "mortise" stands for, whichever other copies are installed. */
export const RUNNING_COPY = new URL("./index.js", import.meta.url).href;

const FOLDER = fileURLToPath(new URL(".", import.meta.url));

/** mortise's own imports are nobody's business, even where it lies inside a module. */
export function isOwnFile(file: string): boolean {
  return file.startsWith(FOLDER);
}
