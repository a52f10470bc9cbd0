// From a path to JavaScript (or JSON) text. Runs nothing and remembers nothing.
import { extname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compile, detectFormat, needsCompiling, type Format } from "../compile/index.js";
import type { Host } from "./host.js";
import type { MapStep } from "./stack/positions.js";

export interface Source {
  readonly file: string;
  readonly format: Format | "json";
  readonly code: string;
  /** Leads from `code` to the text that its author wrote, where the two differ. */
  readonly map?: MapStep;
}

export function fetchSource(file: string, host: Host): Source {
  const text = host.readText(file).replace(/^\uFEFF/, "");
  if (extname(file) === ".json") return { file, format: "json", code: text };
  const settings = host.settingsOf(file);
  if (!needsCompiling(file)) {
    const format = detectFormat(file, text, settings.packageType);
    return { file, format, code: text, map: process.sourceMapsEnabled ? ownMap(file, text, host) : undefined };
  }
  const { code, format, map } = compile(file, text, settings);
  return { file, format, code, map: { mappings: map.mappings, sources: map.sources } };
}

/** The map that a built file points at. As in Node, one that is missing or broken is passed over. */
function ownMap(file: string, text: string, host: Host): MapStep | undefined {
  const reference = [...text.matchAll(/\/[/*]#\s+sourceMappingURL=([^\s*]+)/g)].at(-1)?.[1];
  if (!reference) return undefined;
  try {
    const inline = /^data:application\/json[^,]*;base64,(.*)/.exec(reference)?.[1];
    const base = inline ? pathToFileURL(file) : new URL(reference, pathToFileURL(file));
    const map = JSON.parse(inline ? Buffer.from(inline, "base64").toString() : host.readText(fileURLToPath(base)));
    if (typeof map.mappings !== "string") return undefined;
    const sources = map.sources.map((source: string) => new URL((map.sourceRoot ?? "") + source, base).href);
    return { mappings: map.mappings, sources };
  } catch {
    return undefined;
  }
}
