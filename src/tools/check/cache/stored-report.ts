// Apart from the checker, so that a check with nothing to do needn't load it.
import { Inputs } from "../../../project/files/index.js";
import type { StoredInputs } from "../../../project/files/index.js";
import type { CheckReport } from "../check-project.js";
import { CacheFolder } from "./cache-folder.js";

const FILE = "report.json";

interface StoredReport {
  readonly report: CheckReport;
  readonly inputs: StoredInputs;
}

/** The last report of the project at `root`, if nothing that it was made from has changed. */
export function storedReport(root: string): CheckReport | undefined {
  const folder = new CacheFolder(root);
  const stored = folder.read<StoredReport>(FILE);
  if (!stored) return undefined;
  if (stored.report.root === root && !Inputs.differFrom(stored.inputs)) return stored.report;
  // Whoever asks next needn't look at every file again.
  folder.remove(FILE);
  return undefined;
}

/** Keeps the report that `check` makes, with all that it has looked at. */
export function storing(root: string, check: () => CheckReport): CheckReport {
  const folder = new CacheFolder(root);
  // Made later, the folder would itself be a change to what the report was made from.
  folder.create();
  const recorder = new Inputs();
  const report = recorder.record(check);
  const inputs = recorder.store();
  if (inputs) folder.write(FILE, { report, inputs } satisfies StoredReport);
  return report;
}
