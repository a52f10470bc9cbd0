import timers from "node:timers";

// Taken now, so that a test's fake timers neither stall nor trip anything here.
const { setTimeout, clearTimeout, setImmediate } = timers;

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The work was given up on. The message reads on from the name of whatever was doing it. */
export class Overdue extends Error {
  override readonly name = "Overdue";
}

/** They share one listener, because Node warns of a leak at the eleventh. */
const idleWatchers = new Set<() => void>();
const onIdle = (): void => idleWatchers.forEach((watcher) => watcher());

/** Calls `watcher` when the process has nothing left to do, until the returned function is called. */
function watchIdleness(watcher: () => void): () => void {
  if (idleWatchers.size === 0) process.on("beforeExit", onIdle);
  idleWatchers.add(watcher);
  return () => {
    idleWatchers.delete(watcher);
    if (idleWatchers.size === 0) process.off("beforeExit", onIdle);
  };
}

/** Rejects with `Overdue` after `limit` milliseconds or, without a limit, once nothing is left that could end it. */
export async function within<T>(limit: number, work: PromiseLike<T> | T, signal?: AbortSignal): Promise<T> {
  let giveUp!: (reason: unknown) => void;
  const givenUp = new Promise<never>((_, reject) => (giveUp = reject));
  const onAbort = (): void => giveUp(signal!.reason);
  // By way of the event loop. Node runs timers before I/O, so a result that came while this thread was busy is still
  // unread. And it has to find the process idle once more if the next step is stuck too.
  const giveUpSoon = (message: string): void => void setImmediate(giveUp, new Overdue(message));

  const timer =
    limit <= LONGEST_TIMER_MS ? setTimeout(giveUpSoon, limit, `it did not finish within ${limit} ms`) : undefined;
  const unwatch = timer ? undefined : watchIdleness(() => giveUpSoon("it waits for something that can never happen"));
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  try {
    return await Promise.race([work, givenUp]);
  } finally {
    clearTimeout(timer);
    unwatch?.();
    signal?.removeEventListener("abort", onAbort);
  }
}

/** Whether `work` ends within `limit` milliseconds. Rejects if it does. */
export async function endsWithin(limit: number, work: Promise<unknown>): Promise<boolean> {
  try {
    await within(limit, work);
    return true;
  } catch (error) {
    if (error instanceof Overdue) return false;
    throw error;
  }
}

/** Lets everything run that is only waiting for settled promises. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
