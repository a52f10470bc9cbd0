import { compareText } from "./wording.js";

export type Severity = "error" | "warning";

/** Every code that a diagnostic can carry, with its severity unless the project file sets another. */
export const CODES = {
  "invalid-descriptor": "error",
  "module-not-found": "error",
  "duplicate-module": "error",
  "version-mismatch": "error",
  cycle: "error",
  "duplicate-read": "error",
  "layer-violation": "error",
  "service-not-visible": "error",
  "provider-count": "error",
  "not-readable": "error",
  "not-exported": "error",
  forbidden: "error",
  "undeclared-use": "error",
  "missing-file": "error",
  "missing-export": "error",
  "provider-mismatch": "error",
  "unparsable-file": "error",
  "unresolved-import": "warning",
  "unowned-import": "warning",
  "dynamic-import": "warning",
  "deprecated-import": "warning",
  "leaked-type": "warning",
  "unused-requires": "warning",
  "unlayered-module": "warning",
  "unused-ignore": "warning",
  "unused-setting": "warning",
  "stale-baseline": "warning",
} as const satisfies Record<string, Severity>;

export type DiagnosticCode = keyof typeof CODES;

export type JsonPointer = readonly (string | number)[];

export interface Diagnostic {
  readonly code: DiagnosticCode;
  readonly severity: Severity;
  readonly message: string;
  /** The edit that mends it. */
  readonly hint?: string;
  /** Further lines, where the hint has no room for all that is at fault. */
  readonly details?: readonly string[];
  /** From the project's root, with "/". */
  readonly file?: string;
  /** 1-based, as is `column`. */
  readonly line?: number;
  readonly column?: number;
  /** @internal How many characters are at fault. */
  readonly length?: number;
  /** @internal The place in a JSON file. It becomes a line only when reported, so sound files never pay for positions. */
  readonly pointer?: JsonPointer;
  /** @internal The module at fault. With `target`, it identifies the finding without naming a line or a file. */
  readonly module?: string;
  /** @internal What the module reached for. */
  readonly target?: string;
  /** @internal For a cycle: the requirements that it stands for. */
  readonly edges?: readonly (readonly [from: string, to: string])[];
}

export function diagnostic(code: DiagnosticCode, details: Omit<Diagnostic, "code" | "severity">): Diagnostic {
  return { code, severity: CODES[code], ...details };
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

export function compareDiagnostics(a: Diagnostic, b: Diagnostic): number {
  return (
    compareText(a.file ?? "", b.file ?? "") ||
    (a.line ?? 0) - (b.line ?? 0) ||
    (a.column ?? 0) - (b.column ?? 0) ||
    compareText(a.code, b.code) ||
    compareText(a.message, b.message)
  );
}
