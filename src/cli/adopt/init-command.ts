import { planInit, writeInit } from "../../tools/adopt/index.js";
import { ScanCache } from "../../tools/check/index.js";
import { counted, isError, printable, printableLines } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { formatText } from "../../tools/report/index.js";
import { EXIT } from "../exit.js";
import { print } from "../output.js";
import type { RootOptions } from "../root-options.js";
import { terminalProgress } from "../progress.js";
import { textOptions } from "../text-options.js";
import { initSummary } from "./init-summary.js";

export function initCommand(globs: readonly string[], options: RootOptions & { readonly dryRun?: boolean }): void {
  const project = Project.open(options);
  const plan = planInit(project, globs, { cache: new ScanCache(), onProgress: terminalProgress() });
  const { projectFile, descriptors, outcome } = plan;
  if (!options.dryRun) writeInit(project, plan);
  if (!outcome) {
    return print(
      `Nothing to write: ${counted(plan.kept, "folder")} with a descriptor already, none without.\nNext: \`mortise sync\` brings their requires up to date.`,
    );
  }

  for (const { path, content } of options.dryRun ? [projectFile ?? [], descriptors].flat() : []) {
    const text = content.toString().replaceAll("\r", "").trimEnd();
    print(`${printable(project.label(path))}\n${printableLines(text.replaceAll("\t", "  ")).replace(/^/gm, "  ")}\n\n`);
  }
  const errors = outcome.remaining.filter(isError);
  if (errors.length > 0) print(`${formatText(errors, textOptions(project.root, process.stdout))}\n\n`);
  print(initSummary(plan, outcome, options.dryRun ?? false));
  process.exitCode = errors.length > 0 ? EXIT.findings : EXIT.fine;
}
