import { pathToFileURL } from "node:url";
import type { Exports, LoadedFile } from "../../../core/kernel/index.js";
import { readSource, unlessFaulty } from "../../../project/files/index.js";
import type { Evaluator } from "../../evaluator/index.js";
import { resolveFrom } from "../../hooks/index.js";
import type { Gate } from "../../hooks/index.js";

/** How a layer's files are loaded. */
export interface ModuleCode {
  /** Present where the code can be unloaded. */
  readonly evaluator?: Evaluator;
  /** Loads one of the layer's own files, by its real path. */
  importFile(file: string): Promise<LoadedFile>;
  /** Loads what the file at `importer` would get for `specifier`. */
  importFrom(specifier: string, importer: string): Promise<Exports>;
  close(): void;
}

/** The configured layers are Node's to load, and stay for the life of the process. */
export function nativeCode(gate: Gate): ModuleCode {
  return {
    importFile: importWrapped,
    importFrom: async (specifier, importer) => importNatively(resolveFrom(gate, specifier, importer, "import")),
    close() {},
  };
}

export function importNatively(url: string): Promise<Exports> {
  // mortise-ignore dynamic-import: it is the program's, and has been judged
  return attributesFor(url).type ? import(url, { with: { type: "json" } }) : import(url);
}

/** The file has the word, or passes another's exports on. */
const MAY_EXPORT_THEN = /\bthen\b|\bexport\s*\*|\brequire\b/;

/**
 * `import()` calls an export named `then`, so a file that may have one is loaded by way of a module that imports it.
 * That costs a millisecond. https://github.com/tc39/proposal-dynamic-import/issues/47
 */
async function importWrapped(file: string): Promise<LoadedFile> {
  const url = pathToFileURL(file).href;
  const text = attributesFor(url).type ? "" : unlessFaulty(() => readSource(file));
  if (text !== undefined && !MAY_EXPORT_THEN.test(text)) return { exports: await importNatively(url) };
  const wrapper = `export * as exports from ${JSON.stringify(url)}`;
  const { exports } = await importNatively(`data:text/javascript,${encodeURIComponent(wrapper)}`);
  return { exports: exports as Exports };
}

/** A descriptor has no place for import attributes, and `import()` of a module takes none. */
export function attributesFor(url: string): Record<string, string> {
  return /^file:[^?#]*\.json($|[?#])/.test(url) ? { type: "json" } : {};
}
