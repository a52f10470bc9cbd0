export type { ModuleDescriptor, WrittenDescriptor } from "./descriptor/index.js";
export { MortiseError, ResolutionError } from "./diagnostics/index.js";
export type { Diagnostic, DiagnosticCode, ErrorCode } from "./diagnostics/index.js";
export { Configuration, ModuleFinder } from "./graph/index.js";
export type { ResolvedModule, ResolveOptions } from "./graph/index.js";
