import { readSourceBytes } from "../../../project/files/index.js";
import { scanSource } from "../../../project/scan/index.js";
import type { SourceScan } from "../../../project/scan/index.js";

/** Throws a `FileFault`. */
export type Scanner = (file: string) => SourceScan;

export const scanFile: Scanner = (file) => scanSource(file, readSourceBytes(file));
