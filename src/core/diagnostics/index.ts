export { CODES, compareDiagnostics, diagnostic, isError } from "./diagnostic.js";
export type { Diagnostic, DiagnosticCode, JsonPointer, Severity } from "./diagnostic.js";
export { MortiseError, ResolutionError } from "./errors.js";
export type { ErrorCode } from "./errors.js";
export { didYouMean } from "./nearest-name.js";
export { offsetAt, positionAt, PositionIndex } from "./position.js";
export type { Position } from "./position.js";
export { applyRule, applyRules } from "./rules.js";
export type { Rules } from "./rules.js";
export {
  compareText,
  counted,
  describeDiagnostic,
  listed,
  placeOf,
  printable,
  printableLines,
  quoted,
} from "./wording.js";
