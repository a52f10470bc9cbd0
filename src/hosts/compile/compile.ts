import { pathToFileURL } from "node:url";
import type { HelperMode, TransformResult } from "oxc-transform";
import { transformer } from "../../project/syntax/index.js";
import { toCommonJs } from "./commonjs.js";
import { rejectStandardDecorators } from "./decorators.js";
import { detectFormat, type Format } from "./format.js";
import { inlineHelpers, supplyRequire } from "./helpers.js";
import { bindNamespaceVariables } from "./namespaces.js";
import { transformOptions, type CompilerOptions } from "./options.js";
import { composeMaps, type SourceMap } from "./source-map.js";
import { rejectErrors } from "./syntax-error.js";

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
  const format = detectFormat(file, source, packageType, compilerOptions);
  const transform = (input: string, settings: CompilerOptions): TransformResult =>
    transformer().transformSync(file, input, {
      ...transformOptions(settings, nodeVersion),
      sourceType: format,
      helpers: { mode: "External" as HelperMode },
    });
  const first = transform(source, compilerOptions);
  rejectErrors(file, source, first.errors, "bytes");
  if (compilerOptions.experimentalDecorators !== true) rejectStandardDecorators(file, source, first.code);

  const edited = first.errors.length > 0 ? bindNamespaceVariables(file, source) : undefined;
  // Node has no `accessor` fields, and the transformer lowers them only along with decorators, of which none is left.
  const hasAccessors = /^\s*(static )?accessor /m.test(first.code);
  const settings = hasAccessors ? { ...compilerOptions, experimentalDecorators: true } : compilerOptions;
  const result = edited || hasAccessors ? transform(edited?.code ?? source, settings) : first;

  const output =
    format === "module" ? { code: supplyRequire(result.code, source), maps: [] } : toCommonJs(file, result.code);
  return {
    code: inlineHelpers(output.code, Object.keys(result.helpersUsed)),
    map: composeMaps([...output.maps, result.map!, ...(edited ? [edited.map] : [])], pathToFileURL(file).href, source),
    format,
  };
}
