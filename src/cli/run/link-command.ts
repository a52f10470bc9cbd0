import { constants } from "node:os";
import { ResolutionError } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { formatSummary, planImage } from "../../tools/link/index.js";
import { print } from "../output.js";
import type { RootOptions } from "../root-options.js";
import { reportUnresolvedGraph } from "./unresolved-graph.js";

export interface LinkCommandOptions extends RootOptions {
  readonly out: string;
  readonly add?: readonly string[];
  readonly providers?: readonly string[];
  readonly compilers?: boolean;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export async function linkCommand(module: string, options: LinkCommandOptions): Promise<void> {
  const project = Project.open(options);
  const { out, add, providers, compilers } = options;
  try {
    const plan = planImage(project, { module, out, add, providers, compilers });
    await untilSignalled(async (signal) => print(formatSummary(await plan.write(signal), module, out)));
  } catch (error) {
    if (!(error instanceof ResolutionError)) throw error;
    reportUnresolvedGraph(project.root, error);
  }
}

/** A signal would end the process at once. This lets `work` clear up first. */
async function untilSignalled(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  function giveUp(signal: NodeJS.Signals): void {
    process.exitCode = 128 + constants.signals[signal];
    controller.abort();
  }
  for (const signal of SIGNALS) process.on(signal, giveUp);
  try {
    await work(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, giveUp);
  }
}
