import type { Host } from "../host.js";

/** Rejects if the host gives up on `work`, and with the reason of `signal` if that is aborted. */
export async function within<T>(
  host: Pick<Host, "deadline">,
  limit: number,
  work: PromiseLike<T> | T,
  signal?: AbortSignal,
  stuck?: string,
): Promise<T> {
  let giveUp!: (reason: unknown) => void;
  const givenUp = new Promise<never>((_, reject) => (giveUp = reject));
  const onAbort = (): void => giveUp(signal!.reason);
  const cancel = host.deadline?.(limit, giveUp, stuck);
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  try {
    return await Promise.race([work, givenUp]);
  } finally {
    cancel?.();
    signal?.removeEventListener("abort", onAbort);
  }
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
