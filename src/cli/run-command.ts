import { ResolutionError } from "../diagnostics/index.js";
import { Project } from "../discovery/index.js";
import { run } from "../runtime/index.js";
import { EXIT } from "./exit.js";
import type { RootOptions } from "./program.js";

export interface RunCommandOptions extends RootOptions {
  readonly add?: readonly string[];
  readonly trace?: boolean;
  readonly warn?: boolean;
}

export async function runCommand(module: string, args: readonly string[], options: RunCommandOptions): Promise<void> {
  try {
    await run({ ...options, module, args });
  } catch (error) {
    if (!(error instanceof ResolutionError)) throw error;
    // A program that starts never pays for the reporters.
    const [{ formatText }, { textOptions }] = await Promise.all([
      import("../report/index.js"),
      import("./text-options.js"),
    ]);
    process.stderr.write(`${formatText(error.diagnostics, textOptions(Project.open(options).root, process.stderr))}\n`);
    process.exitCode = EXIT.findings;
  }
}
