export { compile, needsCompiling, type Compiled, type CompileOptions } from "./compile.js";
export { hintsIn, replaceStarHints, starHint } from "./export-hints.js";
export { detectFormat, type Format } from "./format.js";
export { FUNCTION_BODY_NAMES, toFunctionBody, type FunctionBody, type ModuleRequest } from "./function-body.js";
export { REQUIRE_OVERRIDE } from "./helpers.js";
export { withInlineSourceMap } from "./source-map.js";
