import type { Command } from "commander";

/** Names may be set apart by commas as well as by spaces. */
function addNames(word: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...word.split(",").flatMap((name) => name.trim() || [])];
}

export function declareRunCommands(program: Command): void {
  program
    .command("run")
    .description("start a module, with every import under the access rule")
    .argument("<module>", "the name of the module whose main file to run")
    .argument("[args...]", "the program's arguments; put -- before any that start with a dash")
    .option("--add <modules...>", "resolve these modules too", addNames)
    .option("--trace", "print resolution, binding and lifecycle events on stderr")
    .option("--warn", "only warn of refused imports, undeclared uses and cycles")
    .option("--grace <time>", "how long the program has to drain after a signal, as in 30s (default: 10s)")
    .showHelpAfterError("(usage: mortise run <module> [options] [-- <the program's arguments>])")
    .action(async (module: string, args: string[], _options, command: Command) =>
      (await import("./run-command.js")).runCommand(module, args, command.optsWithGlobals()),
    );

  program
    .command("link")
    .description("write a folder that runs a module by `node <folder>/main.mjs`, with the project gone")
    .argument("<module>", "the name of the module that the image runs")
    .requiredOption("--out <folder>", "a new or empty folder, or an earlier image")
    .option("--providers <names...>", "bind only these providers, by id or by module", addNames)
    .option("--add <modules...>", "link these modules too", addNames)
    .showHelpAfterError("(usage: mortise link <module> --out <folder> [options])")
    .action(async (module: string, _options, command: Command) =>
      (await import("./link-command.js")).linkCommand(module, command.optsWithGlobals()),
    );
}
