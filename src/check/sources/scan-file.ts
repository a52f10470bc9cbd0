import { readSource } from "../../files/index.js";
import { scanSource } from "../../scan/index.js";
import type { SourceScan } from "../../scan/index.js";

/** Throws a `FileFault`. */
export type Scanner = (file: string) => SourceScan;

export const scanFile: Scanner = (file) => scanSource(file, readSource(file));
