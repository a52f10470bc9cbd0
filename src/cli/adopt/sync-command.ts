import { planSync, writeFiles } from "../../tools/adopt/index.js";
import type { FileEdit } from "../../tools/adopt/index.js";
import { ScanCache } from "../../tools/check/index.js";
import { counted, isError, listed, printable } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { formatText } from "../../tools/report/index.js";
import { EXIT } from "../exit.js";
import { print } from "../output.js";
import type { RootOptions } from "../root-options.js";
import { terminalProgress } from "../progress.js";
import { textOptions } from "../text-options.js";

export function syncCommand(options: RootOptions & { readonly check?: boolean; readonly tsconfig?: boolean }): void {
  const project = Project.open(options);
  const plan = planSync(project, {
    tsconfig: options.tsconfig,
    cache: new ScanCache(),
    onProgress: terminalProgress(),
  });
  const { findings, unlisted } = plan;
  const edits = [...plan.edits, ...plan.tsconfigs];
  const files = listed([
    ...(plan.edits.length > 0 ? [counted(plan.edits.length, "descriptor")] : []),
    ...(plan.tsconfigs.length > 0 ? [counted(plan.tsconfigs.length, "tsconfig")] : []),
  ]);
  // Their code frames show the files as they were read.
  const problems = formatText(findings, textOptions(project.root, process.stdout));
  if (!options.check) writeFiles(project, edits);

  const notes = unlisted.map((sentence) => `warning: ${printable(sentence)}`);
  const outcome =
    edits.length === 0
      ? "No descriptor needs an edit that sync can make."
      : options.check
        ? `${files} out of date: run \`mortise sync${options.tsconfig ? " --tsconfig" : ""}\`.`
        : `Updated ${files}.`;
  const left = findings.length > 0 ? ` Left for you to mend: ${counted(findings.length, "finding")}.` : "";
  process.exitCode = findings.some(isError) || (options.check && edits.length > 0) ? EXIT.findings : EXIT.fine;
  print([editsText(project, edits), problems, notes.join("\n"), outcome + left].filter(Boolean).join("\n\n"));
}

export function editsText(project: Project, edits: readonly FileEdit[]): string {
  const linesOf = ({ path, added, removed }: FileEdit): string[] => [
    project.label(path),
    ...added.map((name) => `  + ${name}`),
    ...removed.map((name) => `  - ${name}`),
  ];
  return edits.flatMap(linesOf).map(printable).join("\n");
}
