import { MortiseError } from "../diagnostics/index.js";
import type { Host } from "./host.js";

/** What was thrown, in a few words. Anything can be thrown. */
export function describeThrown(host: Host, thrown: unknown): string {
  const { name, code, message } = Object(thrown) as Partial<MortiseError>;
  if (typeof message !== "string") return typeof thrown === "string" ? thrown : inspect(host, thrown);
  // By its name, because one that comes from another thread has lost its class.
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
export function warnOf(host: Host, failures: readonly Error[]): void {
  for (const failure of failures) {
    host.warn(`warning[${(failure as Partial<MortiseError>).code ?? failure.name}] ${failure.message}`);
  }
}

/** A listener's fault is the listener's: it must not stop what it was told about. */
export async function notifySafely(host: Host, what: string, notify: () => unknown): Promise<void> {
  try {
    await notify();
  } catch (error) {
    host.warn(`warning: a listener for ${what} failed: ${inspect(host, error)}`);
  }
}

function inspect(host: Host, value: unknown): string {
  try {
    return (host.inspect ?? String)(value);
  } catch {
    // An object without a prototype has no text.
    return typeof value;
  }
}
