// Bundlers print the stack of what a plugin throws, which for a fault of the project's would only bury the message.
import { describeDiagnostic, MortiseError } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";

export function withoutStack<Thrown>(error: Thrown): Thrown {
  if (error instanceof MortiseError) error.stack = `${error.name}: ${error.message}`;
  return error;
}

export function rethrow(error: unknown): never {
  throw withoutStack(error);
}

export function reporting<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return rethrow(error);
  }
}

/** A tool may come to one import in several ways. */
export function withoutRepeats(found: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(found.map((it) => [describeDiagnostic(it), it])).values()];
}
