import { CommanderError } from "commander";
import { EXIT, reportFailure } from "./exit.js";
import { createProgram } from "./program.js";

export async function main(argv: readonly string[]): Promise<void> {
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.fine : EXIT.failed;
    else reportFailure(error);
  }
}
