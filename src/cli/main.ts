import { EXIT, reportFailure } from "./exit.js";

export async function main(argv: readonly string[]): Promise<void> {
  const [command, module, ...rest] = argv.slice(2);
  // Without options there is nothing to parse, and loading the parser would be a tenth of a small program's start.
  const isBareRun = command === "run" && module?.startsWith("-") === false && (rest[0] ?? "--") === "--";
  try {
    if (process.versions.pnp) await (await import("../project/syntax/index.js")).preloadAddons();
    if (isBareRun) await (await import("./run/run-command.js")).runCommand(module, rest.slice(1), {});
    else await (await import("./program.js")).createProgram().parseAsync(argv);
  } catch (error) {
    if (isCommanderExit(error)) process.exitCode = error.exitCode === 0 ? EXIT.fine : EXIT.failed;
    else reportFailure(error);
  }
}

/** Commander has printed the help, the version or its complaint by then. */
function isCommanderExit(error: unknown): error is { readonly exitCode: number } {
  return error instanceof Error && "code" in error && String(error.code).startsWith("commander.");
}
