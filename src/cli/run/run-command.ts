import { ResolutionError } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { run } from "../../hosts/runtime/index.js";
import type { RootOptions } from "../root-options.js";

export interface RunCommandOptions extends RootOptions {
  readonly add?: readonly string[];
  readonly trace?: boolean;
  readonly warn?: boolean;
  readonly grace?: string;
  readonly watch?: boolean;
  readonly envFile?: readonly string[];
  readonly inspect?: string;
  readonly inspectWait?: string;
}

export async function runCommand(module: string, args: readonly string[], options: RunCommandOptions): Promise<void> {
  if (options.watch) return (await import("./watch-command.js")).watchCommand(options);
  try {
    await run({ ...options, module, args });
  } catch (error) {
    if (!(error instanceof ResolutionError)) throw error;
    // A program that starts never pays for the reporters.
    const { reportUnresolvedGraph } = await import("./unresolved-graph.js");
    reportUnresolvedGraph(Project.open(options).root, error);
  }
}
