export { commonJsExportNames } from "./commonjs-names.js";
export { compile, compileInPlace, needsCompiling, type Compiled, type CompileOptions } from "./compile.js";
export { detectFormat } from "./format.js";
export {
  FUNCTION_BODY_NAMES,
  toFunctionBody,
  type FunctionBody,
  type ModuleRequest,
} from "./function-body/function-body.js";
export type { Format } from "./settings.js";
export { withInlineSourceMap } from "./source-map.js";
export { CREATE_REQUIRE } from "./typescript/emit.js";
