import { syncBuiltinESMExports } from "node:module";
import { clearTimeout, setTimeout } from "node:timers";

type Signal = NodeJS.Signals;

/** What asks a process to end. */
const REQUESTS: readonly Signal[] = ["SIGINT", "SIGTERM"];
/** What a program may handle, and then raise again in order to die of it. */
const FATAL: readonly unknown[] = [...REQUESTS, "SIGHUP", "SIGQUIT", "SIGUSR2", "SIGBREAK"];
/** One Ctrl+C arrives twice under `npm start`: from the terminal, and passed on by npm. */
const ECHO_MS = 100;

export interface SignalListener {
  /** The first SIGINT or SIGTERM. `isHandled` says that the program has a handler of its own, which runs next. */
  onRequest(signal: Signal, isHandled: boolean): void;
  /** The program has handled the signal and now raises it again. `die` does what it asked for. */
  onRaise(die: () => void): void;
}

/** Tells of the signals that would end the process, and keeps out of the way of the program's own handlers. */
export class Signals {
  readonly #listener: SignalListener;
  /** The signals whose handler the program has removed, as it must before it can die of one. */
  readonly #released = new Set<unknown>();
  #isListening = false;
  #echo: NodeJS.Timeout | undefined;

  constructor(listener: SignalListener) {
    this.#listener = listener;
    process.on("removeListener", (event, handler) => {
      if (!FATAL.includes(event) || handler === this.#onSignal) return;
      if (this.#released.size === 0) this.#watchRaises();
      this.#released.add(event);
    });
  }

  /** Listens for the first request to end. A later one finds no handler of ours, and does what it would without us. */
  listen(): void {
    this.#isListening = true;
    for (const signal of REQUESTS) process.prependListener(signal, this.#onSignal);
  }

  #stopListening(): void {
    this.#isListening = false;
    clearTimeout(this.#echo);
    for (const signal of REQUESTS) process.off(signal, this.#onSignal);
  }

  readonly #onSignal = (signal: Signal): void => {
    const handlers = this.#handlersOf(signal);
    // signal-exit acts only if it finds no handler but its own: https://github.com/tapjs/signal-exit
    // Those of `once` are gone before they run, and with none left an echo would kill the process.
    if (handlers.some((handler) => !("listener" in handler))) {
      process.off(signal, this.#onSignal);
      process.nextTick(() => this.#isListening && process.prependListener(signal, this.#onSignal));
    }
    if (this.#echo) return;
    this.#echo = setTimeout(() => this.#stopListening(), ECHO_MS).unref();
    this.#listener.onRequest(signal, handlers.length > 0);
  };

  #handlersOf(signal: Signal): object[] {
    return process.rawListeners(signal).filter((handler) => handler !== this.#onSignal);
  }

  /** A handler of ours could not tell the program's own signal from an echo, or from a user who won't wait. */
  #watchRaises(): void {
    const { kill } = process;
    process.kill = (pid, given) => {
      const signal = nameOf(given ?? "SIGTERM");
      const isRaise = pid === process.pid && this.#released.has(signal) && this.#handlersOf(signal!).length === 0;
      if (!isRaise) return kill.call(process, pid, given);
      this.#listener.onRaise(() => {
        this.#stopListening();
        kill.call(process, pid, given);
        // The first process of a container doesn't die of a signal.
        process.exit(statusOf(signal!));
      });
      return true;
    };
    syncBuiltinESMExports();
  }
}

/** What a shell reports for a process that a signal has ended. */
export function statusOf(signal: Signal): number {
  return 128 + numbers()[signal];
}

function nameOf(signal: string | number): Signal | undefined {
  return FATAL.find((name) => name === signal || numbers()[name as Signal] === signal) as Signal | undefined;
}

function numbers(): Record<Signal, number> {
  // Not imported: a program that ends by itself never needs it.
  return process.getBuiltinModule("node:os").constants.signals;
}
