import { pathToFileURL } from "node:url";
import type { Evaluator } from "../../evaluator/index.js";
import { resolveFrom } from "../../hooks/index.js";
import type { Gate } from "../../hooks/index.js";

export type Exports = Record<string, unknown>;

/** How a layer's files are loaded. */
export interface ModuleCode {
  /** Present where the code can be unloaded. */
  readonly evaluator?: Evaluator;
  /** Loads one of the layer's own files, by its real path. */
  importFile(file: string): Promise<Exports>;
  /** Loads what the file at `importer` would get for `specifier`. */
  importFrom(specifier: string, importer: string): Promise<Exports>;
  close(): void;
}

/** The configured layers are Node's to load, and stay for the life of the process. */
export function nativeCode(gate: Gate): ModuleCode {
  return {
    importFile: (file) => importNatively(pathToFileURL(file).href),
    importFrom: async (specifier, importer) => importNatively(resolveFrom(gate, specifier, importer, "import")),
    close() {},
  };
}

export function importNatively(url: string): Promise<Exports> {
  // mortise-ignore dynamic-import: it is the program's, and has been judged
  return attributesFor(url).type ? import(url, { with: { type: "json" } }) : import(url);
}

/** A descriptor has no place for import attributes, and `import()` of a module takes none. */
export function attributesFor(url: string): Record<string, string> {
  return /^file:[^?#]*\.json($|[?#])/.test(url) ? { type: "json" } : {};
}

/** An export by name. What CommonJS exports is partly found only on its default export. */
export function exportOf(exports: Exports, name: string): { value: unknown } | undefined {
  const inner = Object(exports.default) === exports.default ? (exports.default as Exports) : {};
  if (name === "default" && inner.__esModule) return "default" in inner ? { value: inner.default } : undefined;
  if (name in exports) return { value: exports[name] };
  return Object.hasOwn(inner, name) ? { value: inner[name] } : undefined;
}
