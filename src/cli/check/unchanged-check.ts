// A plain `mortise check` mostly finds that nothing has changed. This answers it from a small bundle of its own:
// loading the command line's parser and the checker would take longer than looking at every file.
import { findRoot, realFolder } from "../../project/discovery/index.js";
import { storedReport } from "../../tools/check/index.js";
import { formatTextReport } from "../../tools/report/index.js";
import { EXIT } from "../exit.js";
import { print } from "../output.js";
import { textOptions } from "../text-options.js";

/** Says whether there was a report to print. */
export function printUnchangedReport(): boolean {
  let report;
  try {
    report = storedReport(realFolder(findRoot(realFolder(process.cwd()))));
  } catch {
    // The full command says what is wrong.
  }
  if (!report) return false;
  process.exitCode = report.summary.errors > 0 ? EXIT.findings : EXIT.fine;
  print(formatTextReport(report, textOptions(report.root, process.stdout)));
  return true;
}
