import type { MessagePort } from "node:worker_threads";
import { unpackScan } from "./packed-scan.js";
import type { PackedScan } from "./packed-scan.js";
import { scanFile } from "./scan-file.js";
import type { Scanner } from "./scan-file.js";

export interface ScanJob {
  /** The paths, joined by "\0": one string is handed over faster than thousands. */
  readonly files: string;
  readonly progress: Int32Array;
  readonly port: MessagePort;
}

/** The numbers in `progress`. */
export const enum Progress {
  /** How many files the worker has sent. */
  Sent,
  /** The first file that it should leave to the main thread. */
  End,
}

/** The scans of the next files; `null` where the main thread has to see the fault for itself. */
export type ScanBatch = readonly (PackedScan | null)[];

/** Below this, the check is over before a thread would have paid for its start. */
const FEWEST_FILES = 600;

/** With more files than this still to come, the main thread helps rather than waits. */
const WORTH_HELPING = 2_500;

/** A worker that sends nothing for this long is taken for dead. */
const PATIENCE_MS = 2_000;

/**
 * Scans `files` on a second thread, which keeps ahead while this one reads descriptors and judges imports. A worker
 * that is slow, or fails, only costs time.
 */
export function sharedScanner(files: readonly string[]): Scanner {
  if (files.length < FEWEST_FILES || process.getBuiltinModule("node:os").availableParallelism() < 2) return scanFile;
  try {
    const scanning = new SharedScanning(files);
    return (file) => scanning.scan(file);
  } catch {
    return scanFile;
  }
}

class SharedScanning {
  readonly #threads = process.getBuiltinModule("node:worker_threads");
  readonly #files: readonly string[];
  readonly #scans: (ReturnType<Scanner> | PackedScan | null | undefined)[];
  readonly #progress = new Int32Array(new SharedArrayBuffer(8));
  readonly #inbox: MessagePort;
  #next = 0;
  #received = 0;

  constructor(files: readonly string[]) {
    this.#files = files;
    this.#scans = new Array<undefined>(files.length).fill(undefined);
    this.#progress[Progress.End] = files.length;
    const { port1, port2: port } = new this.#threads.MessageChannel();
    this.#inbox = port1;
    const job: ScanJob = { files: files.join("\0"), progress: this.#progress, port };
    // With streams of its own, the worker doesn't make this thread open the real ones.
    // It keeps nothing, so a small heap will do.
    const resourceLimits = { maxYoungGenerationSizeMb: 4 };
    const options = {
      resourceLimits,
      workerData: job,
      transferList: [port],
      execArgv: [],
      env: {},
      stdout: true,
      stderr: true,
    };
    new this.#threads.Worker(new URL("scan-worker.js", import.meta.url), options).on("error", () => {}).unref();
  }

  scan(file: string): ReturnType<Scanner> {
    // Files are asked for in the order of the list, though some are passed over.
    const index = this.#files.indexOf(file, this.#next);
    if (index < 0) return scanFile(file);
    this.#next = index + 1;
    while (this.#scans[index] === undefined && index < this.#progress[Progress.End]!) this.#advance();
    const scan = this.#scans[index];
    this.#scans[index] = null;
    return !scan ? scanFile(file) : "imports" in scan ? scan : unpackScan(scan);
  }

  #advance(): void {
    const end = this.#progress[Progress.End]!;
    const batch = this.#threads.receiveMessageOnPort(this.#inbox);
    if (batch) {
      for (const scan of JSON.parse(batch.message as string) as ScanBatch) this.#scans[this.#received++] = scan;
    } else if (end - this.#received > WORTH_HELPING) {
      Atomics.store(this.#progress, Progress.End, end - 1);
      try {
        this.#scans[end - 1] = scanFile(this.#files[end - 1]!);
      } catch {
        // It is thrown again when the file's turn comes.
      }
    } else if (Atomics.wait(this.#progress, Progress.Sent, this.#received, PATIENCE_MS) === "timed-out") {
      Atomics.store(this.#progress, Progress.End, 0);
    }
  }
}
