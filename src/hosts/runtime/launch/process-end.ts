import { printWarning } from "../../hooks/index.js";
import type { LiveApplication } from "../application/live-application.js";
import { nextTurn, within } from "../lifecycle/deadline.js";
import { describeFailure, describeFinding } from "./describe-failure.js";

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

/** Node shows a rethrown error with the line that rethrew it, but a rejected one with the line that made it. */
function crashWith(error: unknown): void {
  process.removeAllListeners("uncaughtExceptionMonitor").removeAllListeners("unhandledRejection");
  if (error instanceof Error) void Promise.reject(error);
  setImmediate(() => {
    throw error;
  });
}
