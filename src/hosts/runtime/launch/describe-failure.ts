import { inspect } from "node:util";
import { CODES, MortiseError, ResolutionError } from "../../../core/diagnostics/index.js";
import { RUNNING_COPY } from "../../hooks/index.js";
import { Overdue } from "../lifecycle/deadline.js";

/** A failure to start or stop: what mortise has to say, then the program's own error as Node would show it. */
export function describeFailure(error: unknown): string {
  if (error instanceof ResolutionError) return error.message;
  if (!(error instanceof MortiseError)) return inspect(error);
  let cause: unknown = error;
  while (cause instanceof Error && cause.name === "MortiseError") cause = cause.cause;
  const isTelling = cause instanceof Error && !(cause instanceof Overdue);
  return `error[${error.code}] ${error.message}${isTelling ? `\n\n${inspect(cause)}` : ""}`;
}

/** A refused import and the like, as `check` words it, with only the program's own part of the stack. */
export function describeFinding(error: unknown): string | undefined {
  // By its code: an error from Node's hook thread has lost its class.
  const code = error instanceof Error ? String((error as NodeJS.ErrnoException).code) : "";
  // Others' errors stay untouched: once `stack` has been read, Node no longer shows the line that threw.
  if (!Object.hasOwn(CODES, code) || error instanceof ResolutionError) return undefined;
  const { message, stack = "" } = error as Error;
  const ownFolder = new URL(".", RUNNING_COPY).href;
  const frames = stack
    .split("\n")
    .filter((line) => /^ {4}at .*:\d+\)?$/.test(line) && !line.includes(ownFolder) && !/[( ]node:/.test(line));
  return [`error[${code}] ${message}`, ...frames].join("\n");
}
