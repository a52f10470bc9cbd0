import { planInit } from "../../tools/adopt/index.js";
import type { InitPlan } from "../../tools/adopt/index.js";
import { ScanCache, writeBaseline } from "../../tools/check/index.js";
import { BASELINE_FILE } from "../../core/descriptor/index.js";
import { counted, isError, listed, printable } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { writeAtomically } from "../../project/files/index.js";
import { formatText } from "../../tools/report/index.js";
import { EXIT } from "../exit.js";
import { print } from "../output.js";
import type { RootOptions } from "../root-options.js";
import { terminalProgress } from "../progress.js";
import { textOptions } from "../text-options.js";

export function initCommand(globs: readonly string[], options: RootOptions & { readonly dryRun?: boolean }): void {
  const project = Project.open(options);
  const plan = planInit(project, globs, { cache: new ScanCache(), onProgress: terminalProgress() });
  if (plan.descriptors.size === 0) {
    return print(
      `Nothing to write: ${counted(plan.kept, "folder")} with a descriptor already, none without.\nNext: \`mortise sync\` brings their requires up to date.`,
    );
  }

  for (const [path, text] of plan.descriptors) {
    if (options.dryRun) print(`${printable(project.label(path))}\n${text.trimEnd().replace(/^/gm, "  ")}\n\n`);
    else writeAtomically(path, text);
  }
  if (plan.baseline && !options.dryRun) writeBaseline(project.root, plan.baseline);

  const errors = plan.remaining.filter(isError);
  if (errors.length > 0) print(`${formatText(errors, textOptions(project.root, process.stdout))}\n\n`);
  print(summaryOf(plan, options.dryRun ?? false));
  process.exitCode = errors.length > 0 ? EXIT.findings : EXIT.fine;
}

function summaryOf({ descriptors, kept, gitIgnored, accepted, remaining }: InitPlan, dryRun: boolean): string {
  const lines = [
    `${dryRun ? "Would write" : "Wrote"} ${counted(descriptors.size, "descriptor")}${kept > 0 ? `; ${kept} already there` : ""}.`,
  ];
  if (accepted.length > 0) {
    lines.push(
      `${dryRun ? "Would put" : "Put"} ${counted(accepted.length, "existing error")} in ${BASELINE_FILE}: ${byCode(accepted)}.`,
    );
  }
  const warnings = remaining.filter((found) => !isError(found));
  if (warnings.length > 0)
    lines.push(`${counted(warnings.length, "warning")} won't fail the check: ${byCode(warnings)}.`);
  if (gitIgnored.length > 0) {
    lines.push(
      `Git ignores ${gitIgnored.length} of the descriptors, such as ${printable(gitIgnored[0]!)}: allow them in .gitignore.`,
    );
  }

  if (remaining.some(isError))
    lines.push("Next: mend the errors above, which no baseline can accept, and run `mortise check`.");
  else
    lines.push(
      dryRun ? "Next: run it without --dry-run." : "Next: commit these files, and run `npx mortise check` in CI.",
    );
  return lines.join("\n");
}

function byCode(diagnostics: readonly Diagnostic[]): string {
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  return listed(codes.map((code) => `${diagnostics.filter((found) => found.code === code).length} ${code}`));
}
