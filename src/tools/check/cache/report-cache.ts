import { Project } from "../../../project/discovery/index.js";
import { checkProject, reportOf } from "../check-project.js";
import type { CheckOptions, CheckReport } from "../check-project.js";
import { ScanCache } from "./scan-cache.js";
import { storedReport, storing } from "./stored-report.js";

/** The last report, if nothing that it was made from has changed; else a new one, in which only changed files are scanned. */
export function cachedReport(root: string, onProgress?: CheckOptions["onProgress"]): CheckReport {
  const check = (): CheckReport =>
    reportOf(checkProject(new Project(root), { cache: new ScanCache(root), isForReport: true, onProgress }));
  return storedReport(root) ?? storing(root, check);
}
