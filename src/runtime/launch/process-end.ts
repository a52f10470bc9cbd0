import { inspect } from "node:util";
import { CODES, MortiseError, ResolutionError } from "../../diagnostics/index.js";
import { printWarning, RUNNING_COPY } from "../../hooks/index.js";
import type { LiveApplication } from "../application/live-application.js";
import { nextTurn, Overdue, within } from "../lifecycle/deadline.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** How long a program may linger once it has crashed, or once it has been told to end and its modules have stopped. */
const GRACE_MS = 10_000;
/** One Ctrl+C arrives twice under `npm start`: from the terminal, and passed on by npm. */
const ECHO_MS = 100;

/** Ends an application that is the whole program along with its process. `boot` uses none of this. */
export class ProcessEnd {
  readonly #application: LiveApplication;
  #hasBegun = false;

  constructor(application: LiveApplication) {
    this.#application = application;
    process.once("exit", () => application.closeAtOnce());
    process.on("uncaughtExceptionMonitor", (error) => this.#onUncaughtError(error));
  }

  /** Whether a signal or a crash is ending the process. A start that it cuts short is no failure of its own. */
  get hasBegun(): boolean {
    return this.#hasBegun;
  }

  /** For after the start: until then, an idle process means an activator that is stuck. */
  closeWhenIdle(): void {
    // By way of the event loop, so that Node finds it idle once more if a `stop` is stuck.
    process.once("beforeExit", () => void nextTurn().then(() => this.#close()));
  }

  /** The first signal closes, and ends the process with the usual status. A later one finds no handler, and kills it. */
  closeOnSignals(): void {
    let isSignalled = false;
    const onSignal = (signal: NodeJS.Signals): void => {
      if (isSignalled) return;
      isSignalled = true;
      setTimeout(() => SIGNALS.forEach((each) => process.off(each, onSignal)), ECHO_MS).unref();
      const programListens = process.listenerCount(signal) > 1;
      const exit = (): never => process.exit(128 + process.getBuiltinModule("node:os").constants.signals[signal]);
      void this.#close().then(() => (programListens ? setTimeout(exit, GRACE_MS).unref() : exit()));
    };
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }

  /** Steps in only if the error is fatal, and is a finding of ours or there is something to stop. Else it is all Node's. */
  #onUncaughtError(error: unknown): void {
    const isFatal = process.listenerCount("uncaughtException") === 0 && !process.hasUncaughtExceptionCaptureCallback();
    const finding = process.getBuiltinModule("node:worker_threads").isMainThread ? describeFinding(error) : undefined;
    if (!isFatal || !this.#application.isOpen || !(finding || this.#application.hasWork)) return;
    process.once("uncaughtException", () => {
      process.exitCode = 1;
      if (finding) printWarning(finding);
      const end = (): void => (finding ? process.exit() : crashWith(error));
      within(GRACE_MS, this.#close()).then(end, end);
    });
  }

  async #close(): Promise<void> {
    this.#hasBegun = true;
    for (const failure of await this.#application.shutDown()) {
      printWarning(describeFailure(failure));
      process.exitCode ||= 1;
    }
  }
}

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
function describeFinding(error: unknown): string | undefined {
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

/** Node shows a rethrown error with the line that rethrew it, but a rejected one with the line that made it. */
function crashWith(error: unknown): void {
  process.removeAllListeners("uncaughtExceptionMonitor").removeAllListeners("unhandledRejection");
  if (error instanceof Error) void Promise.reject(error);
  setImmediate(() => {
    throw error;
  });
}
