import { workerData } from "node:worker_threads";
import { packScan } from "./packed-scan.js";
import type { PackedScan } from "./packed-scan.js";
import { scanFile } from "./scan-file.js";
import type { ScanBatch, ScanJob } from "./shared-scanning.js";

const BATCH = 32;

function tryScan(file: string): PackedScan | null {
  try {
    return packScan(scanFile(file));
  } catch {
    return null;
  }
}

const { files, progress, port } = workerData as ScanJob;
for (let end = files.length; end > Atomics.load(progress, 0); end -= BATCH) {
  const first = Math.max(0, end - BATCH);
  const batch: ScanBatch = [first, files.slice(first, end).map(tryScan)];
  // JSON is read back faster than a structured clone.
  port.postMessage(JSON.stringify(batch));
}
