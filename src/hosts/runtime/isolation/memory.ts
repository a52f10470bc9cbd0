// V8's own limit ends only the worker if it is reached in small steps. One large step past it, as when a Map grows,
// ends the process. So that limit is set well above the layer's, which is kept by looking: from inside the worker
// between its tasks, and from the host during a call. https://github.com/nodejs/node/issues/47224
import { clearInterval, setInterval } from "node:timers";
import { getHeapStatistics } from "node:v8";
import type { ResourceLimits, Worker } from "node:worker_threads";
import { collectGarbage } from "../../node-internals/index.js";

const MB = 2 ** 20;
const HARD_LIMIT_FACTOR = 4;
/** A thread that has too little even to come up can take the process with it. */
const LEAST_HARD_LIMIT_MB = 64;
/** From outside, garbage can't be told from what is in use. */
const GARBAGE_FACTOR = 1.5;
const LOOK_INSIDE_MS = 200;
const LOOK_FROM_OUTSIDE_MS = 20;

/** The code of Node's error for a worker that is out of memory. */
export const OUT_OF_MEMORY = "ERR_WORKER_OUT_OF_MEMORY";

export function resourceLimitsFor(megabytes: number): ResourceLimits {
  if (!Number.isFinite(megabytes)) return {};
  return { maxOldGenerationSizeMb: Math.max(megabytes * HARD_LIMIT_FACTOR, LEAST_HARD_LIMIT_MB) };
}

/**
 * For the worker: if even a collection leaves more than the limit, it calls `onExcess` and halts the thread, which
 * must not grow on while a busy host gets round to ending it. Gives a function that looks now.
 */
export function watchOwnHeap(megabytes: number, onExcess: () => void): () => void {
  const isOver = (): boolean => getHeapStatistics().used_heap_size > megabytes * MB;
  function look(): void {
    if (!isOver()) return;
    collectGarbage();
    if (!isOver()) return;
    onExcess();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }
  setInterval(look, LOOK_INSIDE_MS).unref();
  return look;
}

/** For the host: this interrupts even a worker that is in a loop, from Node 22.16 on. Gives the function that ends it. */
export function watchWorkerHeap(worker: Worker, megabytes: number, onExcess: () => void): () => void {
  const { getHeapStatistics: look } = worker as { getHeapStatistics?: () => Promise<{ used_heap_size: number }> };
  if (!look) return () => {};
  const timer = setInterval(async () => {
    // It rejects while the thread is not running.
    const heap = await look.call(worker).catch(() => undefined);
    if (heap && heap.used_heap_size > megabytes * MB * GARBAGE_FACTOR) onExcess();
  }, LOOK_FROM_OUTSIDE_MS).unref();
  return () => clearInterval(timer);
}
