import type { Deadline, Host, Within } from "../host.js";

/** A host's `within`, from its timers. */
export function withinOf(deadline: Deadline): Within {
  return async (limit, work, signal, stuck) => {
    let giveUp!: (reason: unknown) => void;
    const givenUp = new Promise<never>((_, reject) => (giveUp = reject));
    const onAbort = (): void => giveUp(signal!.reason);
    const cancel = deadline(limit, giveUp, stuck);
    if (signal?.aborted) onAbort();
    signal?.addEventListener("abort", onAbort);
    try {
      return await Promise.race([work, givenUp]);
    } finally {
      cancel();
      signal?.removeEventListener("abort", onAbort);
    }
  };
}

/** `work`, under the host's time limit if it has one. */
export function within<T>(host: Host, limit: number, work: T, signal?: AbortSignal, stuck?: string): T | Promise<T> {
  return host.within?.(limit, work, signal, stuck) ?? work;
}

/** Calls `onSlow` if `work` takes longer than that. What it throws takes the place of the result. */
export function watchSlow<T>(host: Host, milliseconds: number, work: Promise<T>, onSlow: () => void): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = (host.after ?? after)(milliseconds, () => Promise.resolve().then(onSlow).catch(reject));
    void work.then(resolve, reject).then(cancel);
  });
}

function after(milliseconds: number, callback: () => void): () => void {
  const timer = setTimeout(callback, milliseconds);
  return () => clearTimeout(timer);
}
