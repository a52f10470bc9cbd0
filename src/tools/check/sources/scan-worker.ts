import { parentPort, workerData } from "node:worker_threads";
import { packScan } from "./packed-scan.js";
import type { PackedScan } from "./packed-scan.js";
import { scanFile } from "./scan-file.js";
import { Progress } from "./shared-scanning.js";
import type { ScanBatch, ScanJob, ScanRequest } from "./shared-scanning.js";

const BATCH = 32;

function tryScan(file: string): PackedScan | null {
  try {
    return packScan(scanFile(file));
  } catch {
    return null;
  }
}

const { progress, port } = workerData as ScanJob;
let sent = 0;

parentPort!.on("message", (request: ScanRequest) => {
  if (request === null) return parentPort!.close();
  const files = request.split("\0");
  for (let at = 0; at < files.length && sent < Atomics.load(progress, Progress.End); at += BATCH) {
    const batch: ScanBatch = files.slice(at, at + BATCH).map(tryScan);
    // JSON is read back faster than a structured clone.
    port.postMessage(JSON.stringify(batch));
    Atomics.store(progress, Progress.Sent, (sent += batch.length));
    Atomics.notify(progress, Progress.Sent);
  }
});
