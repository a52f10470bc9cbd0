import timers from "node:timers";

// Taken now, so that a test's fake timers neither stall nor trip anything here.
const { setTimeout, clearTimeout, setImmediate } = timers;

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The work was given up on. The message reads on from the name of whatever was doing it. */
export class Overdue extends Error {
  override readonly name = "Overdue";
}

/** Rejects with `Overdue` after `limit` milliseconds or, without a limit, once nothing is left that could end it. */
export async function within<T>(limit: number, work: PromiseLike<T> | T, signal?: AbortSignal): Promise<T> {
  let giveUp!: (reason: unknown) => void;
  const givenUp = new Promise<never>((_, reject) => (giveUp = reject));
  const onAbort = (): void => giveUp(signal!.reason);
  // By way of the event loop, so that Node finds it idle once more if the next step is stuck too.
  const onIdle = (): unknown => setImmediate(giveUp, new Overdue("it waits for something that can never happen"));

  const timer =
    limit <= LONGEST_TIMER_MS
      ? setTimeout(() => giveUp(new Overdue(`it did not finish within ${limit} ms`)), limit)
      : undefined;
  if (!timer) process.once("beforeExit", onIdle);
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  try {
    return await Promise.race([work, givenUp]);
  } finally {
    clearTimeout(timer);
    process.off("beforeExit", onIdle);
    signal?.removeEventListener("abort", onAbort);
  }
}

/** Lets everything run that is only waiting for settled promises. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
