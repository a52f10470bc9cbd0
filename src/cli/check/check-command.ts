import { existsSync, realpathSync } from "node:fs";
import manifest from "mortise/package.json" with { type: "json" };
import {
  applyBaseline,
  cachedReport,
  checkProject,
  findingsOf,
  isComplete,
  narrowReport,
  readBaseline,
  reportOf,
  salvageBaseline,
  ScanCache,
  updatedBaseline,
  watchProject,
  writeBaseline,
} from "../../tools/check/index.js";
import type { Checker, CheckReport } from "../../tools/check/index.js";
import { BASELINE_FILE } from "../../core/descriptor/index.js";
import type { BaselineEntry } from "../../core/descriptor/index.js";
import { counted, MortiseError, printable } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { isInside, relativePath } from "../../project/files/index.js";
import { formatGithub, formatJson, formatSarif, formatTextReport } from "../../tools/report/index.js";
import { EXIT, reportFailure } from "../exit.js";
import { print } from "../output.js";
import type { RootOptions } from "../root-options.js";
import type { CHECK_FORMATS } from "./formats.js";
import { pathArguments } from "./path-arguments.js";
import { asShortRun } from "./short-run.js";
import { terminalProgress } from "../progress.js";
import { textOptions } from "../text-options.js";

export interface CheckCommandOptions extends RootOptions {
  readonly format: (typeof CHECK_FORMATS)[number];
  readonly cache: boolean;
  readonly verbose?: boolean;
  readonly types?: boolean;
  readonly watch?: boolean;
  readonly updateBaseline?: boolean;
  readonly pruneBaseline?: boolean;
}

export async function checkCommand(files: readonly string[], options: CheckCommandOptions): Promise<void> {
  const project = Project.open(options);
  const { root } = project;
  const changesBaseline = options.updateBaseline || options.pruneBaseline;
  if (changesBaseline && files.length > 0) {
    throw new MortiseError("usage", "the baseline is for the whole project", { hint: "leave the files out" });
  }
  const paths = pathArguments(root, files);
  for (const path of paths.filter((each) => !existsSync(each) || !isInside(root, each))) {
    process.stderr.write(`note: the project has no ${printable(project.label(path))}\n`);
  }
  const narrowed = (report: CheckReport): CheckReport => (files.length > 0 ? narrowReport(report, paths) : report);
  if (options.watch) return watch(root, narrowed, options);

  const isCached = options.cache && !changesBaseline && !options.types;
  const report = narrowed(
    isCached
      ? asShortRun(terminalProgress(), (onProgress) => cachedReport(root, onProgress))
      : await freshReport(project, options),
  );
  process.exitCode = report.summary.errors > 0 ? EXIT.findings : EXIT.fine;
  print(format(report, options));
  // Ending by itself, Node would first take a large heap apart.
  process.stdout.write("", (error) => error || process.exit());
}

async function freshReport(project: Project, options: CheckCommandOptions): Promise<CheckReport> {
  const checker = asShortRun(terminalProgress(), (onProgress) =>
    checkProject(project, { isForReport: !options.types, onProgress }),
  );
  const ofTypes = options.types
    ? await (await import("../../tools/types/index.js")).typeDiagnostics(checker)
    : undefined;
  if (options.updateBaseline || options.pruneBaseline) changeBaseline(checker, findingsOf(checker, ofTypes), options);
  return reportOf(checker, ofTypes);
}

function changeBaseline({ graph }: Checker, found: readonly Diagnostic[], options: CheckCommandOptions): void {
  const { root } = graph.project;
  const say = (text: string): void => print(options.format === "text" ? text : "");
  const total = (entries: readonly BaselineEntry[]): number => entries.reduce((sum, { count }) => sum + count, 0);
  if (!isComplete(found)) {
    process.stderr.write(`${BASELINE_FILE} is left as it is until every descriptor is valid.\n`);
  } else if (options.updateBaseline) {
    const entries = updatedBaseline(found, salvageBaseline(root), options);
    writeBaseline(root, entries);
    say(`Wrote ${BASELINE_FILE}, which accepts ${counted(total(entries), "finding")}.`);
  } else {
    const entries = readBaseline(root);
    const { pruned } = applyBaseline(graph, found, entries, options);
    const gone = total(entries) - total(pruned);
    if (gone === 0) return say("The baseline has nothing to prune.");
    writeBaseline(root, pruned);
    say(`Took ${counted(gone, "finding")} out of ${BASELINE_FILE}, which still accepts ${total(pruned)}.`);
  }
}

function watch(root: string, narrowed: (report: CheckReport) => CheckReport, options: CheckCommandOptions): void {
  const isScreen = options.format === "text" && process.stdout.isTTY;
  const clear = isScreen ? "\x1b[2J\x1b[H" : "";
  watchProject(root, new ScanCache(options.cache ? root : undefined), {
    onReport: (report) =>
      print(`${clear}${format(narrowed(report), options)}${isScreen ? "\nWatching for changes. Ctrl+C ends it." : ""}`),
    onFailure(error) {
      print(clear);
      reportFailure(error);
    },
  });
}

function format(report: CheckReport, options: CheckCommandOptions): string {
  switch (options.format) {
    case "text":
      return formatTextReport(report, { ...textOptions(report.root, process.stdout), verbose: options.verbose });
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
