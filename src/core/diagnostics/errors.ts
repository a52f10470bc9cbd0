import type { Diagnostic, DiagnosticCode } from "./diagnostic.js";
import { describeDiagnostic } from "./wording.js";

/** The codes of diagnostics, and those of failures that only a running program or a command can have. */
export type ErrorCode =
  | DiagnosticCode
  | "provider-failed"
  | "provider-not-found"
  | "start-failed"
  | "stop-failed"
  | "layer-closed"
  | "call-timeout"
  | "worker-failed"
  | "not-running"
  | "invalid-project"
  | "invalid-baseline"
  | "invalid-image"
  | "no-modules"
  | "read-failed"
  | "write-failed"
  | "usage";

export interface MortiseErrorOptions {
  readonly hint?: string;
  readonly cause?: unknown;
}

// Registered, so that an error counts whichever copy of mortise made it.
const BRAND = Symbol.for("mortise.error");

/** Every error that mortise throws on purpose. The hint is part of the message, so that any logger shows it. */
export class MortiseError extends Error {
  override readonly name: string = "MortiseError";
  readonly code: ErrorCode;
  readonly hint: string | undefined;

  constructor(code: ErrorCode, message: string, { hint, ...options }: MortiseErrorOptions = {}) {
    super(hint ? `${message}\n  hint: ${hint}` : message, options);
    this.code = code;
    this.hint = hint;
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** @internal A subclass of the program's own is still told by its prototype. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // Not by its name: a bundler renames a class that refers to itself.
    return Object.getPrototypeOf(this) === Error ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }
}

/** A graph that doesn't resolve. `code` is that of the first of its `diagnostics`. */
export class ResolutionError extends MortiseError {
  override readonly name: string = "ResolutionError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0]?.code ?? "module-not-found", diagnostics.map(describeDiagnostic).join("\n"));
    this.diagnostics = diagnostics;
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (Object.getPrototypeOf(this) !== MortiseError) return super[Symbol.hasInstance](value);
    return value instanceof MortiseError && "diagnostics" in value;
  }
}
