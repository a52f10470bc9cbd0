import { createBirpc } from "birpc";
import type { BirpcReturn } from "birpc";
import { packError, unpackError } from "./wire.js";
import type { WireError } from "./wire.js";

type Calls<T> = { [Name in keyof T]: (...args: never[]) => unknown };
type Outcome = { readonly value: unknown } | { readonly error: WireError };
type Dispatcher = { dispatch(name: string, args: unknown[]): Promise<Outcome> };

interface Port {
  postMessage(message: unknown): void;
  on(event: "message", listener: (message: { readonly rpc?: unknown } | null | undefined) => void): unknown;
}

/** Calls by promise between two threads, in both directions, with errors carried across. */
export class Channel<Remote extends Calls<Remote>> {
  readonly #rpc: BirpcReturn<Dispatcher, Dispatcher, false>;
  #closedBy: Error | undefined;

  /** `local` gives what the other side may call. It is asked at each call, so it may refer to this channel. */
  constructor(port: Port, local: () => object) {
    async function dispatch(name: string, args: unknown[]): Promise<Outcome> {
      try {
        return { value: await Reflect.apply(Reflect.get(local(), name), undefined, args) };
      } catch (error) {
        return { error: packError(error) };
      }
    }
    this.#rpc = createBirpc<Dispatcher, Dispatcher, false>(
      { dispatch },
      {
        proxify: false,
        // Time limits are the caller's, who knows what to do about them.
        timeout: -1,
        post: (rpc) => port.postMessage({ rpc }),
        // A plugin can reach this port too, and what it posts there is not for us. birpc awaits what this returns before
        // its first calls, which later ones could then overtake.
        on: (receive) => void port.on("message", (message) => message?.rpc && receive(message.rpc)),
      },
    );
  }

  async call<Name extends keyof Remote & string>(
    name: Name,
    ...args: Parameters<Remote[Name]>
  ): Promise<Awaited<ReturnType<Remote[Name]>>> {
    if (this.#closedBy) throw this.#closedBy;
    const outcome = await this.#rpc.$call("dispatch", name, args).catch((error: unknown) => {
      throw this.#closedBy ?? error;
    });
    if ("error" in outcome) throw unpackError(outcome.error);
    return outcome.value as Awaited<ReturnType<Remote[Name]>>;
  }

  /** A call that nobody waits for. */
  tell<Name extends keyof Remote & string>(name: Name, ...args: Parameters<Remote[Name]>): void {
    if (!this.#closedBy) void this.#rpc.$callEvent("dispatch", name, args);
  }

  /** Rejects the calls that are pending, and all later ones, with `reason`. */
  close(reason: Error): void {
    this.#closedBy ??= reason;
    this.#rpc.$close();
  }
}
