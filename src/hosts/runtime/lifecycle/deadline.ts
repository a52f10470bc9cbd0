import timers from "node:timers";
import { withinOf } from "../../../core/kernel/index.js";

// Taken now, so that a test's fake timers neither stall nor trip anything here.
const { setTimeout, clearTimeout, setImmediate } = timers;

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The work was given up on. The message reads on from the name of whatever was doing it. */
export class Overdue extends Error {
  override readonly name = "Overdue";
}

/** They share one listener, because Node warns of a leak at the eleventh. */
const idleWatchers = new Set<() => void>();
/** Only the latest: those before it may be waiting for its work, and its failure tells more than theirs would. */
const onIdle = (): void => [...idleWatchers].at(-1)?.();

/** Calls `watcher` when the process has nothing left to do, until the returned function is called. */
function watchIdleness(watcher: () => void): () => void {
  if (idleWatchers.size === 0) process.on("beforeExit", onIdle);
  idleWatchers.add(watcher);
  return () => {
    idleWatchers.delete(watcher);
    if (idleWatchers.size === 0) process.off("beforeExit", onIdle);
  };
}

/**
 * Calls back once the process has nothing left to do and all work that was stuck has failed. It goes by way of the
 * event loop, so that Node finds the process idle once more if what the callback begins is stuck too.
 */
export function whenIdle(callback: () => void): void {
  process.once("beforeExit", () => setImmediate(idleWatchers.size > 0 ? () => whenIdle(callback) : callback));
}

/** Calls `giveUp` after `limit` milliseconds or, without a limit, once nothing is left that could end the work. */
function deadline(
  limit: number,
  giveUp: (reason: Error) => void,
  stuck = "it waits for something that can never happen",
): () => void {
  // By way of the event loop. Node runs timers before I/O, so a result that came while this thread was busy is still
  // unread. And it has to find the process idle once more if the next step is stuck too.
  const giveUpSoon = (message: string): void => void setImmediate(giveUp, new Overdue(message));
  if (limit > LONGEST_TIMER_MS) return watchIdleness(() => giveUpSoon(stuck));
  const timer = setTimeout(giveUpSoon, limit, `it did not finish within ${limit} ms`);
  return () => clearTimeout(timer);
}

/** A timer that keeps no process alive. Gives the function that cancels it. */
export function after(milliseconds: number, callback: () => void): () => void {
  const timer = setTimeout(callback, milliseconds).unref();
  return () => clearTimeout(timer);
}

/** Rejects with `Overdue` at the `deadline`. */
export const within = withinOf(deadline);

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
