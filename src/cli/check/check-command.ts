import { realpathSync } from "node:fs";
import manifest from "mortise/package.json" with { type: "json" };
import {
  cachedReport,
  checkProject,
  isComplete,
  reportOf,
  salvageBaseline,
  ScanCache,
  updatedBaseline,
  watchProject,
  writeBaseline,
} from "../../tools/check/index.js";
import type { Checker, CheckReport } from "../../tools/check/index.js";
import { BASELINE_FILE } from "../../core/descriptor/index.js";
import { counted } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { isInside, relativePath } from "../../project/files/index.js";
import { formatGithub, formatJson, formatSarif, formatTextReport } from "../../tools/report/index.js";
import { EXIT, reportFailure } from "../exit.js";
import { print } from "../output.js";
import type { RootOptions } from "../root-options.js";
import { terminalProgress } from "../progress.js";
import { textOptions } from "../text-options.js";

export interface CheckCommandOptions extends RootOptions {
  readonly format: "text" | "json" | "sarif" | "github";
  readonly cache: boolean;
  readonly watch?: boolean;
  readonly updateBaseline?: boolean;
}

export function checkCommand(options: CheckCommandOptions): void {
  const project = Project.open(options);
  const { root } = project;
  if (options.watch) return watch(root, options);

  const report =
    options.cache && !options.updateBaseline ? cachedReport(root, terminalProgress()) : freshReport(project, options);
  process.exitCode = report.summary.errors > 0 ? EXIT.findings : EXIT.fine;
  print(format(report, options));
  // Ending by itself, Node would first take a large heap apart.
  process.stdout.write("", (error) => error || process.exit());
}

function freshReport(project: Project, options: CheckCommandOptions): CheckReport {
  const checker = checkProject(project, { onProgress: terminalProgress() });
  if (options.updateBaseline) updateBaseline(checker, options);
  return reportOf(checker);
}

function updateBaseline(checker: Checker, { format }: CheckCommandOptions): void {
  const { root } = checker.graph.project;
  const found = checker.diagnostics();
  if (!isComplete(found)) {
    process.stderr.write(`${BASELINE_FILE} is left as it is until every descriptor is valid.\n`);
    return;
  }
  const entries = updatedBaseline(found, salvageBaseline(root));
  writeBaseline(root, entries);
  const accepted = entries.reduce((sum, { count }) => sum + count, 0);
  if (format === "text") print(`Wrote ${BASELINE_FILE}, which accepts ${counted(accepted, "finding")}.`);
}

function watch(root: string, options: CheckCommandOptions): void {
  const isScreen = options.format === "text" && process.stdout.isTTY;
  const clear = isScreen ? "\x1b[2J\x1b[H" : "";
  watchProject(root, new ScanCache(options.cache ? root : undefined), {
    onReport: (report) =>
      print(`${clear}${format(report, options)}${isScreen ? "\nWatching for changes. Ctrl+C ends it." : ""}`),
    onFailure(error) {
      print(clear);
      reportFailure(error);
    },
  });
}

function format(report: CheckReport, options: CheckCommandOptions): string {
  switch (options.format) {
    case "text":
      return formatTextReport(report, textOptions(report.root, process.stdout));
    case "json":
      return formatJson(report, { oneLine: options.watch });
    case "sarif":
      return formatSarif(report, folderInWorkspace(report.root), manifest.version);
    case "github":
      return formatGithub(report, folderInWorkspace(report.root));
  }
}

/** GitHub places a finding by its path in the repository, of which the project may be only a folder. */
function folderInWorkspace(root: string): string {
  try {
    const workspace = realpathSync(process.env.GITHUB_WORKSPACE || root);
    return workspace !== root && isInside(workspace, root) ? `${relativePath(workspace, root)}/` : "";
  } catch {
    return "";
  }
}
