import { pathToFileURL } from "node:url";
import type { Exports, LoadedFile } from "../../../core/kernel/index.js";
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
    importFile: (file) => importWrapped(pathToFileURL(file).href),
    importFrom: async (specifier, importer) => importNatively(resolveFrom(gate, specifier, importer, "import")),
    close() {},
  };
}

export function importNatively(url: string): Promise<Exports> {
  // mortise-ignore dynamic-import: it is the program's, and has been judged
  return attributesFor(url).type ? import(url, { with: { type: "json" } }) : import(url);
}

/**
 * By way of a module that imports it, because `import()` would call an export named `then`.
 * https://github.com/tc39/proposal-dynamic-import/issues/47
 */
function importWrapped(url: string): Promise<LoadedFile> {
  if (attributesFor(url).type) return importNatively(url).then((exports) => ({ exports }));
  const wrapper = `export * as exports from ${JSON.stringify(url)}`;
  return importNatively(
    `data:text/javascript,${encodeURIComponent(wrapper)}`,
  ) as Promise<unknown> as Promise<LoadedFile>;
}

/** A descriptor has no place for import attributes, and `import()` of a module takes none. */
export function attributesFor(url: string): Record<string, string> {
  return /^file:[^?#]*\.json($|[?#])/.test(url) ? { type: "json" } : {};
}
