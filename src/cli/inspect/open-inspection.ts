import { checkProject, ScanCache } from "../../tools/check/index.js";
import { counted } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { Inspection } from "../../tools/inspect/index.js";
import type { RootOptions } from "../root-options.js";
import { terminalProgress } from "../progress.js";

/** Checks the project for a command that shows it. Errors don't stop such a command, but its user should know of them. */
export function openInspection(options: RootOptions): Inspection {
  const project = Project.open(options);
  const inspection = new Inspection(
    checkProject(project, { cache: new ScanCache(project.root), onProgress: terminalProgress() }),
  );
  const errors = inspection.findings.filter(({ problem }) => problem.severity === "error" && !problem.baselined);
  if (errors.length > 0) {
    process.stderr.write(`note: the project has ${counted(errors.length, "error")}; see \`mortise check\`\n`);
  }
  return inspection;
}
