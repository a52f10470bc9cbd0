import { workerData } from "node:worker_threads";
import { packScan } from "./packed-scan.js";
import type { PackedScan } from "./packed-scan.js";
import { scanFile } from "./scan-file.js";
import { Progress } from "./shared-scanning.js";
import type { ScanBatch, ScanJob } from "./shared-scanning.js";

const BATCH = 32;

function tryScan(file: string): PackedScan | null {
  try {
    return packScan(scanFile(file));
  } catch {
    return null;
  }
}

const { files: joined, progress, port } = workerData as ScanJob;
const files = joined.split("\0");
for (let sent = 0; sent < Atomics.load(progress, Progress.End);) {
  const batch: ScanBatch = files.slice(sent, sent + BATCH).map(tryScan);
  // JSON is read back faster than a structured clone.
  port.postMessage(JSON.stringify(batch));
  Atomics.store(progress, Progress.Sent, (sent += batch.length));
  Atomics.notify(progress, Progress.Sent);
}
