// How an application that is the whole program ends with its process. `boot` uses none of this.
import { inspect } from "node:util";
import { MortiseError, ResolutionError } from "../../diagnostics/index.js";
import { printWarning } from "../../hooks/index.js";
import type { LiveApplication } from "../application/live-application.js";
import { nextTurn, Overdue, within } from "../lifecycle/deadline.js";

const STATUS_AFTER = { SIGINT: 130, SIGTERM: 143 } as const;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** How long a program may linger once it has crashed, or once it has been told to end and its modules have stopped. */
const GRACE_MS = 10_000;

/** Closes when the program has nothing left to do, when it crashes, and as far as possible on `process.exit`. */
export function closeWithProgram(application: LiveApplication): void {
  // By way of the event loop, so that Node finds it idle once more if a `stop` is stuck.
  process.once("beforeExit", () => void nextTurn().then(() => close(application)));
  process.once("exit", () => application.closeAtOnce());
  process.on("uncaughtExceptionMonitor", () => {
    const isFatal = process.listenerCount("uncaughtException") === 0 && !process.hasUncaughtExceptionCaptureCallback();
    if (!isFatal || !application.isOpen || !application.hasWork) return;
    process.once("uncaughtException", (error) => {
      process.exitCode = 1;
      const rethrow = (): void => crashWith(error);
      within(GRACE_MS, close(application)).then(rethrow, rethrow);
    });
  });
}

/**
 * The first signal closes, and ends the process with the usual status. A second finds no handler, and kills it.
 * The returned function says whether one has come.
 */
export function closeOnSignals(application: LiveApplication): () => boolean {
  let isSignalled = false;
  function onSignal(signal: keyof typeof STATUS_AFTER): void {
    isSignalled = true;
    for (const each of SIGNALS) process.off(each, onSignal);
    const programListens = process.listenerCount(signal) > 0;
    const exit = (): never => process.exit(STATUS_AFTER[signal]);
    void close(application).then(() => (programListens ? setTimeout(exit, GRACE_MS).unref() : exit()));
  }
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  return () => isSignalled;
}

/** A failure to start or stop: what mortise has to say, then the program's own error as Node would show it. */
export function describeFailure(error: unknown): string {
  if (error instanceof ResolutionError) return error.message;
  if (!(error instanceof MortiseError)) return inspect(error);
  let cause: unknown = error;
  while (cause instanceof MortiseError) cause = cause.cause;
  const isTelling = cause instanceof Error && !(cause instanceof Overdue);
  return `error[${error.code}] ${error.message}${isTelling ? `\n\n${inspect(cause)}` : ""}`;
}

async function close(application: LiveApplication): Promise<void> {
  for (const failure of await application.shutDown()) {
    printWarning(describeFailure(failure));
    process.exitCode ||= 1;
  }
}

/** Node shows a rethrown error with the line that rethrew it, but a rejected one with the line that made it. */
function crashWith(error: unknown): void {
  process.removeAllListeners("uncaughtExceptionMonitor").removeAllListeners("unhandledRejection");
  if (error instanceof Error) void Promise.reject(error);
  setImmediate(() => {
    throw error;
  });
}
