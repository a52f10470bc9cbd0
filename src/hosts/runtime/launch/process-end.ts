import { syncBuiltinESMExports } from "node:module";
import { setTimeout } from "node:timers";
import { isMainThread } from "node:worker_threads";
import { printWarning } from "../../hooks/index.js";
import type { LiveApplication } from "../application/live-application.js";
import { nextTurn, whenIdle, within } from "../lifecycle/deadline.js";
import { describeFailure, describeFinding } from "./describe-failure.js";
import { Signals, statusOf } from "./signals.js";

const DEFAULT_GRACE_MS = 10_000;
/** How long a program that has used up its grace time may take to end by itself, once its modules have stopped. */
const LAST_MOMENT_MS = 200;

/** Ends an application that is the whole program along with its process. `boot` uses none of this. */
export class ProcessEnd {
  readonly #application: LiveApplication;
  /** How long the program has to drain after a signal, and its modules to stop after a crash. */
  readonly #graceMs: number;
  readonly #signals: Signals;
  #hasStarted = false;
  #closed: Promise<void> | undefined;

  constructor(application: LiveApplication, graceMs = DEFAULT_GRACE_MS) {
    this.#application = application;
    this.#graceMs = graceMs;
    this.#signals = new Signals({
      onRequest: (signal, isHandled) => this.#onRequest(signal, isHandled),
      onRaise: (die) => (application.hasWork || this.hasBegun ? void this.#close().then(die) : die()),
    });
    process.once("exit", () => application.closeAtOnce());
    process.on("uncaughtExceptionMonitor", (error) => this.#onUncaughtError(error));
  }

  /** Whether a signal or a crash is ending the process. A start that it cuts short is no failure of its own. */
  get hasBegun(): boolean {
    return this.#closed !== undefined;
  }

  /** For after the start: until then, an idle process means an activator that is stuck. */
  closeWhenIdle(): void {
    this.#hasStarted = true;
    whenIdle(() => void this.#close());
  }

  closeOnSignals(): void {
    this.#signals.listen();
  }

  /** A program that handles the signal keeps its services until it is idle, ends itself, or is out of time. */
  #onRequest(signal: NodeJS.Signals, isHandled: boolean): void {
    const { exit: exitNow } = process;
    const exit = (): never => exitNow.call(process, statusOf(signal));
    if (!isHandled) return void this.#close().then(exit);
    this.#closeBeforeExit();
    const giveUp = (): void => void this.#close().then(() => setTimeout(exit, LAST_MOMENT_MS).unref());
    // Until the modules have started there is nothing to drain.
    if (!this.#hasStarted) void this.#close();
    setTimeout(giveUp, this.#graceMs).unref();
  }

  /**
   * Most handlers end with `process.exit()`, which would cut every `stop` short at its first `await`. So the first such
   * call returns, and takes effect once the modules have stopped. A call in a later turn doesn't wait.
   */
  #closeBeforeExit(): void {
    const { exit } = process;
    const replace = (replacement: (status?: number | string | null) => void): void => {
      process.exit = replacement as typeof exit;
      syncBuiltinESMExports();
    };
    replace((...status) => {
      if (!this.#application.hasWork) return exit.apply(process, status);
      const end = (): never => exit.apply(process, status);
      // What follows the call was never meant to run, so its own exit doesn't count.
      replace(() => {});
      void nextTurn().then(() => replace(exit));
      within(this.#graceMs, this.#close()).then(end, end);
    });
  }

  /** Steps in only if the error is fatal, and is a finding of ours or there is something to stop. Else it is all Node's. */
  #onUncaughtError(error: unknown): void {
    const isFatal = process.listenerCount("uncaughtException") === 0 && !process.hasUncaughtExceptionCaptureCallback();
    const finding = isMainThread ? describeFinding(error) : undefined;
    if (!isFatal || !this.#application.isOpen || !(finding || this.#application.hasWork)) return;
    process.once("uncaughtException", () => {
      process.exitCode = 1;
      if (finding) printWarning(finding);
      const end = (): void => (finding ? process.exit() : crashWith(error));
      within(this.#graceMs, this.#close()).then(end, end);
    });
  }

  #close(): Promise<void> {
    return (this.#closed ??= this.#application.shutDown().then((failures) => {
      for (const failure of failures) printWarning(describeFailure(failure));
      if (failures.length > 0) process.exitCode ||= 1;
    }));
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
