import type { MessagePort, Worker } from "node:worker_threads";
import type { Project } from "../../../project/discovery/index.js";
import type { SourceScan } from "../../../project/scan/index.js";
import { unpackScan } from "./packed-scan.js";
import type { PackedScan } from "./packed-scan.js";
import { scanFile } from "./scan-file.js";
import type { Scanner } from "./scan-file.js";
import { sourceFilesIn } from "./source-files.js";

export interface ScanJob {
  readonly progress: Int32Array;
  readonly port: MessagePort;
}

/** The next paths, joined by "\0": one string is handed over faster than hundreds. `null` after the last. */
export type ScanRequest = string | null;

/** The numbers in `progress`. */
export const enum Progress {
  /** How many files the worker has sent. */
  Sent,
  /** The first file that it should leave to the main thread. */
  End,
}

/** The scans of the next files; `null` where the main thread has to see the fault for itself. */
export type ScanBatch = readonly (PackedScan | null)[];

/** How many files are handed over at once. */
const REQUEST_SIZE = 500;

/** With fewer files than this, a thread costs more than it saves where it has to share a core with V8's compilers. */
const FIRST_REQUEST_ON_TWO_CORES = 2_000;

/** With more files than this still to come, the main thread helps rather than waits. Its first files are slow. */
const WORTH_HELPING = { atFirst: 2_500, later: 100 };

/** A worker that sends nothing for this long is taken for dead. */
const PATIENCE_MS = 2_000;

/**
 * Walks the project, and scans its files on a second thread, which keeps ahead while this one walks on, reads descriptors
 * and judges imports. A worker that is slow, or fails, only costs time.
 */
export function sharedScanner(project: Project): Scanner {
  const cores = process.getBuiltinModule("node:os").availableParallelism();
  if (cores < 2) return scanFile;
  const scanning = new SharedScanning(cores === 2 ? FIRST_REQUEST_ON_TWO_CORES : REQUEST_SIZE);
  try {
    project.walk((folder) => scanning.add(sourceFilesIn(folder)));
  } finally {
    scanning.finishRequests();
  }
  return (file) => scanning.scan(file);
}

class SharedScanning {
  readonly #files: string[] = [];
  readonly #scans: (SourceScan | PackedScan | null | undefined)[] = [];
  readonly #progress = new Int32Array(new SharedArrayBuffer(8));
  readonly #firstRequest: number;
  #thread: ScanThread | undefined;
  #requested = 0;
  #received = 0;
  #next = 0;

  constructor(firstRequest: number) {
    this.#firstRequest = firstRequest;
  }

  add(files: readonly string[]): void {
    for (const file of files) {
      this.#files.push(file);
      this.#scans.push(undefined);
    }
    if (this.#files.length - this.#requested < (this.#requested === 0 ? this.#firstRequest : REQUEST_SIZE)) return;
    if (this.#requested === 0) this.#thread = startThread(this.#progress);
    this.#request();
  }

  finishRequests(): void {
    if (this.#files.length > this.#requested) this.#request();
    this.#thread?.worker.postMessage(null satisfies ScanRequest);
  }

  scan(file: string): SourceScan {
    // Files are asked for in the order of the list, though some are passed over.
    const index = this.#thread ? this.#files.indexOf(file, this.#next) : -1;
    if (index < 0) return scanFile(file);
    this.#next = index + 1;
    while (this.#scans[index] === undefined && index < this.#progress[Progress.End]!) this.#advance();
    const scan = this.#scans[index];
    this.#scans[index] = null;
    return !scan ? scanFile(file) : "imports" in scan ? scan : unpackScan(scan);
  }

  #request(): void {
    Atomics.store(this.#progress, Progress.End, this.#files.length);
    this.#thread?.worker.postMessage(this.#files.slice(this.#requested).join("\0") satisfies ScanRequest);
    this.#requested = this.#files.length;
  }

  #advance(): void {
    const end = this.#progress[Progress.End]!;
    const batch = this.#thread!.receive();
    if (batch) {
      for (const scan of batch) this.#scans[this.#received++] = scan;
    } else if (end - this.#received > (end < this.#files.length ? WORTH_HELPING.later : WORTH_HELPING.atFirst)) {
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

interface ScanThread {
  readonly worker: Worker;
  /** The next batch, if it has come. */
  receive(): ScanBatch | undefined;
}

function startThread(progress: Int32Array): ScanThread | undefined {
  const { MessageChannel, receiveMessageOnPort, Worker } = process.getBuiltinModule("node:worker_threads");
  const { port1: inbox, port2: port } = new MessageChannel();
  try {
    const worker = new Worker(new URL("scan-worker.cjs", import.meta.url), {
      workerData: { progress, port } satisfies ScanJob,
      transferList: [port],
      // It keeps nothing, so a small heap will do.
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
      trackUnmanagedFds: false,
      execArgv: [],
      env: {},
      // With streams of its own, the worker doesn't make this thread open the real ones.
      stdout: true,
      stderr: true,
    });
    worker.on("error", () => {}).unref();
    const receive = (): ScanBatch | undefined => {
      const received = receiveMessageOnPort(inbox);
      return received && (JSON.parse(received.message as string) as ScanBatch);
    };
    return { worker, receive };
  } catch {
    return undefined;
  }
}
