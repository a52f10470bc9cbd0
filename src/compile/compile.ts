import { pathToFileURL } from "node:url";
import type { HelperMode, TransformResult } from "oxc-transform";
import { transformer } from "../syntax/index.js";
import { toCommonJs } from "./commonjs.js";
import { detectFormat, type Format } from "./format.js";
import { inlineHelpers, supplyRequire } from "./helpers.js";
import { bindNamespaceVariables } from "./namespaces.js";
import { transformOptions, type CompilerOptions } from "./options.js";
import { composeMaps, type SourceMap } from "./source-map.js";
import { rejectErrors } from "./syntax-error.js";
import { rejectUnsupported } from "./unsupported.js";

export interface CompileOptions {
  /** The file's effective tsconfig options. */
  readonly compilerOptions?: CompilerOptions;
  /** The "type" of the nearest package.json. */
  readonly packageType?: Format;
  /** The oldest release of Node that the output is for. Default: the running one. */
  readonly nodeVersion?: string;
}

export interface Compiled {
  readonly code: string;
  readonly map: SourceMap;
  readonly format: Format;
}

export function needsCompiling(file: string): boolean {
  return /\.([cm]?ts|[jt]sx)$/.test(file);
}

/** Compiles the file at an absolute path. Throws a SyntaxError with the code "unparsable-file". */
export function compile(file: string, text: string, options: CompileOptions = {}): Compiled {
  const { compilerOptions = {}, packageType, nodeVersion = process.versions.node } = options;
  const source = text.replace(/^\uFEFF/, "");
  const format = detectFormat(file, source, packageType);
  const transform = (input: string): TransformResult =>
    transformer().transformSync(file, input, {
      ...transformOptions(compilerOptions, nodeVersion),
      sourceType: format,
      helpers: { mode: "External" as HelperMode },
    });
  const first = transform(source);
  rejectErrors(file, source, first.errors, "bytes");
  const edited = first.errors.length > 0 ? bindNamespaceVariables(file, source) : undefined;
  const result = edited ? transform(edited.code) : first;
  if (compilerOptions.experimentalDecorators !== true) rejectUnsupported(file, source, result.code);

  const output =
    format === "module" ? { code: supplyRequire(result.code, source), maps: [] } : toCommonJs(file, result.code);
  return {
    code: inlineHelpers(output.code, Object.keys(result.helpersUsed)),
    map: composeMaps([...output.maps, result.map!, ...(edited ? [edited.map] : [])], pathToFileURL(file).href, source),
    format,
  };
}
