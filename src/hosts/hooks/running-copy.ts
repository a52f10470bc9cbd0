import { fileURLToPath } from "node:url";

// The bundle is one flat folder, so each of its chunks finds the entry points beside itself.

/** What "mortise" stands for, whichever other copies are installed. */
export const RUNNING_COPY = new URL("./index.js", import.meta.url).href;

const ENTRY_POINTS = new Map([
  ["mortise", RUNNING_COPY],
  ["mortise/register", new URL("./register.js", import.meta.url).href],
]);

/** The URL in the running copy, for a specifier that names mortise's run-time side. */
export function ownEntryPoint(specifier: string): string | undefined {
  return ENTRY_POINTS.get(specifier);
}

const FOLDER = fileURLToPath(new URL(".", import.meta.url));

/** mortise's own imports are nobody's business, even where it lies inside a module. */
export function isOwnFile(file: string): boolean {
  return file.startsWith(FOLDER);
}
