import { MortiseError, printableLines, ResolutionError } from "../core/diagnostics/index.js";

export const EXIT = { fine: 0, findings: 1, failed: 2 } as const;

/** Ends a command that could not do its job. */
export function reportFailure(error: unknown): void {
  process.stderr.write(`${printableLines(describeFailure(error))}\n`);
  process.exitCode = error instanceof ResolutionError ? EXIT.findings : EXIT.failed;
}

function describeFailure(error: unknown): string {
  if (error instanceof ResolutionError) return error.message;
  if (error instanceof MortiseError) return `error[${error.code}] ${error.message}`;
  if (!(error instanceof Error)) return `error: ${String(error)}`;
  if (process.env.MORTISE_DEBUG) return error.stack ?? error.message;
  return `error: ${error.message}\n  hint: if this is a defect of mortise, MORTISE_DEBUG=1 shows where it arose`;
}
