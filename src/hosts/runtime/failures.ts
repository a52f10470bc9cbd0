import { inspect } from "node:util";
import { MortiseError } from "../../core/diagnostics/index.js";
import { printWarning } from "../hooks/index.js";

/** What was thrown, in a few words. Anything can be thrown. */
export function describeThrown(thrown: unknown): string {
  const { name, code, message } = Object(thrown) as Partial<MortiseError>;
  if (typeof message !== "string") return typeof thrown === "string" ? thrown : inspect(thrown);
  // By its name, because one that comes from Node's hook thread has lost its class.
  return name === "MortiseError" ? `[${code}] ${message}` : message;
}

export function layerClosed(layer: string, consequence: string): MortiseError {
  return new MortiseError("layer-closed", `the layer ${layer} is closed, so ${consequence}`);
}

/** Stopping goes on past a failure. This throws at the end, if there was any. */
export function throwStopFailures(failures: readonly Error[]): void {
  if (failures.length <= 1) {
    if (failures[0]) throw failures[0];
    return;
  }
  const message = `${failures.length} steps failed while stopping:\n${failures.map((each) => `  ${each.message}`).join("\n")}`;
  throw new MortiseError("stop-failed", message, { cause: new AggregateError(failures) });
}

/** For failures that no caller is waiting to hear of. */
export function warnOf(...failures: readonly Error[]): void {
  for (const failure of failures) {
    printWarning(`warning[${(failure as Partial<MortiseError>).code ?? failure.name}] ${failure.message}`);
  }
}

/** A listener's fault is the listener's: it must not stop what it was told about. */
export function notifySafely(what: string, notify: () => unknown): void {
  const report = (error: unknown): void => printWarning(`warning: a listener for ${what} failed: ${inspect(error)}`);
  try {
    Promise.resolve(notify()).catch(report);
  } catch (error) {
    report(error);
  }
}
