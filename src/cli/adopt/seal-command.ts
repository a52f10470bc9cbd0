import { counted, printable } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { planSeal, writeFiles } from "../../tools/adopt/index.js";
import { ScanCache } from "../../tools/check/index.js";
import { print } from "../output.js";
import { terminalProgress } from "../progress.js";
import type { RootOptions } from "../root-options.js";
import { editsText } from "./sync-command.js";

const MOST_WARNINGS = 10;

export function sealCommand(selectors: readonly string[], options: RootOptions & { readonly dryRun?: boolean }): void {
  const project = Project.open(options);
  const plan = planSeal(project, selectors, { cache: new ScanCache(), onProgress: terminalProgress() });
  const { edits, unseen } = plan;
  if (!options.dryRun) writeFiles(project, edits);

  const warnings = unseen
    .slice(0, MOST_WARNINGS)
    .map((sentence) => `warning: ${printable(sentence)}, and may need an export that is gone`);
  if (unseen.length > MOST_WARNINGS) warnings.push(`warning: and so may ${unseen.length - MOST_WARNINGS} more`);
  const outcome =
    edits.length > 0
      ? `${options.dryRun ? "Would seal" : "Sealed"} ${counted(edits.length, "module")}.`
      : plan.selected > 0
        ? "Nothing to seal: every export is imported."
        : "Nothing to seal: no module is open.";
  const summary = `${outcome} Modules: ${plan.closed} closed, ${plan.open} open.`;
  print([editsText(project, edits), warnings.join("\n"), summary].filter(Boolean).join("\n\n"));
}
