import { MortiseError, quoted } from "../../../core/diagnostics/index.js";
import { Project } from "../../../project/discovery/index.js";
import { readImageFile } from "../../../project/image/index.js";
import { rejectUnknownModules, resolveProject, restoreGraph } from "../../../project/layers/index.js";
import type { ProjectGraph, ResolveProjectOptions } from "../../../project/layers/index.js";
import { activeConditions } from "../../hooks/index.js";

/** What was started and how, as plain data. The program's threads and child processes are handed it too. */
export interface Launch extends LaunchSettings {
  /** The project's root, or the image's folder. */
  readonly root: string;
  readonly isImage?: boolean;
  /** Without a module, the whole project is resolved. */
  readonly module?: string;
  readonly add?: readonly string[];
}

export interface LaunchSettings {
  readonly warn: boolean;
  readonly trace: boolean;
  /** Absent unless the user has set it. */
  readonly graceMs?: number;
}

export interface LaunchFlags {
  readonly warn?: boolean;
  readonly trace?: boolean;
  readonly grace?: string;
}

const UNITS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** The flags, with environment variables for those that weren't given. */
export function settingsOf({ warn, trace, grace }: LaunchFlags = {}): LaunchSettings {
  const [source, time] =
    grace === undefined ? ["MORTISE_GRACE", process.env.MORTISE_GRACE || undefined] : ["--grace", grace];
  return {
    warn: warn || isSwitchedOn("MORTISE_WARN"),
    trace: trace || isSwitchedOn("MORTISE_TRACE"),
    graceMs: time === undefined ? undefined : millisecondsOf(source, time),
  };
}

function isSwitchedOn(variable: string): boolean {
  return !/^(|0|false|no|off)$/i.test(process.env[variable] ?? "");
}

function millisecondsOf(source: string, time: string): number {
  const [, number, unit = "s"] = /^(\d+(?:\.\d+)?)(ms|s|m|h)?$/.exec(time.trim()) ?? [];
  // A longer timer would fire at once.
  if (number) return Math.min(Number(number) * UNITS[unit as keyof typeof UNITS], 2 ** 31 - 1);
  throw new MortiseError("usage", `${source} must be a length of time, not ${quoted(time)}`, {
    hint: "give seconds, as in 30, or a unit, as in 500ms, 30s or 2m",
  });
}

export function graphOf({ root, isImage, module, add }: Launch): ProjectGraph {
  if (isImage) return restoreGraph(readImageFile(root).graph);
  return loadProject(Project.open({ root }), module === undefined ? undefined : { module, add });
}

/** Scans and resolves. Whether the graph is sound is judged when an application is made of it. */
export function loadProject(project: Project, run: ResolveProjectOptions["run"]): ProjectGraph {
  const graph = resolveProject(project, { run, plugins: false, conditions: activeConditions() });
  if (run) rejectUnknownModules(graph, [run.module, ...(run.add ?? [])]);
  return graph;
}
