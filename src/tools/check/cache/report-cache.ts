import { Project } from "../../../project/discovery/index.js";
import { Inputs } from "../../../project/files/index.js";
import type { StoredInputs } from "../../../project/files/index.js";
import { checkProject, reportOf } from "../check-project.js";
import type { CheckOptions, CheckReport } from "../check-project.js";
import { CacheFolder } from "./cache-folder.js";
import { ScanCache } from "./scan-cache.js";

const FILE = "report.json";

interface StoredReport {
  readonly report: CheckReport;
  readonly inputs: StoredInputs;
}

/** The last report, if nothing that it was made from has changed; else a new one, in which only changed files are scanned. */
export function cachedReport(root: string, onProgress?: CheckOptions["onProgress"]): CheckReport {
  const folder = new CacheFolder(root);
  const stored = folder.read<StoredReport>(FILE);
  if (stored?.report.root === root && !Inputs.differFrom(stored.inputs)) return stored.report;

  // Made later, the folder would itself be a change to what the report was made from.
  folder.create();
  const recorder = new Inputs();
  const report = recorder.record(() =>
    reportOf(checkProject(new Project(root), { cache: new ScanCache(root), onProgress })),
  );
  const inputs = recorder.store();
  if (inputs) folder.write(FILE, { report, inputs } satisfies StoredReport);
  return report;
}
