export { applyBaseline, baselineOf } from "./baseline/baseline.js";
export { readBaseline, writeBaseline } from "./baseline/baseline-file.js";
export { checkProject, reportOf } from "./check-project.js";
export type { CheckOptions, CheckReport, Summary } from "./check-project.js";
export { Checker } from "./checker.js";
export { isIgnoredRequirement } from "./descriptors/descriptor-ignores.js";
export type { CheckedFile, CheckedImport } from "./sources/import-check.js";
export { ScanCache } from "./sources/scan-cache.js";
export { watchProject } from "./watch.js";
