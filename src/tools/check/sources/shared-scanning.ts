import type { MessagePort } from "node:worker_threads";
import { unpackScan } from "./packed-scan.js";
import type { PackedScan } from "./packed-scan.js";
import { scanFile } from "./scan-file.js";
import type { Scanner } from "./scan-file.js";

export interface ScanJob {
  readonly files: readonly string[];
  /** One number: how many files the main thread has come to. */
  readonly progress: Int32Array;
  readonly port: MessagePort;
}

/** The scans of the files from `first` on; `null` where the main thread has to see the fault for itself. */
export type ScanBatch = readonly [first: number, scans: readonly (PackedScan | null)[]];

/** Below this, the check is over before a thread would have started. */
const FEWEST_FILES = 1_500;

/**
 * Scans `files` on two threads. A worker starts from the last file while this thread still reads descriptors, and then
 * goes from the first. Neither ever waits for the other, so a worker that is slow, or fails, only loses the gain.
 */
export function sharedScanner(files: readonly string[]): Scanner {
  if (files.length < FEWEST_FILES || process.getBuiltinModule("node:os").availableParallelism() < 2) return scanFile;

  const { MessageChannel, receiveMessageOnPort, Worker } = process.getBuiltinModule("node:worker_threads");
  const { port1: inbox, port2: port } = new MessageChannel();
  const job: ScanJob = { files, progress: new Int32Array(new SharedArrayBuffer(4)), port };
  try {
    // The parser's limits on nesting count on a stack as large as the main thread's.
    const resourceLimits = { stackSizeMb: 8 };
    const options = { workerData: job, transferList: [port], resourceLimits, execArgv: [], env: {} };
    new Worker(new URL("scan-worker.js", import.meta.url), options).on("error", () => {}).unref();
  } catch {
    return scanFile;
  }

  const scans: (PackedScan | null | undefined)[] = new Array(files.length);
  let next = 0;
  return (file) => {
    // Files are asked for in the order of the list, though some are passed over.
    const index = files.indexOf(file, next);
    if (index < 0) return scanFile(file);
    Atomics.store(job.progress, 0, (next = index + 1));
    for (let received; scans[index] === undefined && (received = receiveMessageOnPort(inbox));) {
      const [first, batch] = JSON.parse(received.message as string) as ScanBatch;
      for (const [offset, scan] of batch.entries()) scans[first + offset] = scan;
    }
    const packed = scans[index];
    scans[index] = null;
    return packed ? unpackScan(packed) : scanFile(file);
  };
}
