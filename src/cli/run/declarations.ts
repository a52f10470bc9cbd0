import type { Command } from "commander";

/** Names may be set apart by commas as well as by spaces. */
function addNames(word: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...word.split(",").flatMap((name) => name.trim() || [])];
}

function addFile(file: string, earlier: readonly string[] = []): string[] {
  return [...earlier, file];
}

export function declareRunCommands(program: Command): void {
  const run = program
    .command("run")
    .description("start a module, with every import under the access rule")
    .argument("<module>", "the name of the module whose main file to run")
    .argument("[args...]", "the program's arguments; put -- before any that start with a dash")
    .option("--add <modules...>", "resolve these modules too", addNames)
    .option("--trace", "print resolution, binding and lifecycle events on stderr")
    .option("--warn", "only warn of refused imports, undeclared uses and cycles")
    .option("--grace <time>", "how long the program has to drain after a signal, as in 30s (default: 10s)")
    .option("--watch", "start again when the program's code, a descriptor or a setting changes")
    .option("--env-file <file>", "read environment variables from a file; may be repeated", addFile)
    .option("--inspect [[host:]port]", "let a debugger attach; give an address with =, as in --inspect=9230")
    .option("--inspect-wait [[host:]port]", "likewise, and wait for the debugger before anything runs")
    .showHelpAfterError("(usage: mortise run <module> [options] [-- <the program's arguments>])")
    .action(async (module: string, args: string[], _options, command: Command) =>
      (await import("./run-command.js")).runCommand(module, args, command.optsWithGlobals()),
    );
  // As in Node, an address follows "=". Otherwise `run --inspect app` would take the module for one.
  const parseOptions = run.parseOptions.bind(run);
  run.parseOptions = (words) => {
    const dashes = words.includes("--") ? words.indexOf("--") : words.length;
    return parseOptions(
      words.map((word, place) => (place < dashes && /^--inspect(-wait)?$/.test(word) ? `${word}=` : word)),
    );
  };

  program
    .command("link")
    .description("write a folder that runs a module by `node <folder>/main.mjs`, with the project gone")
    .argument("<module>", "the name of the module that the image runs")
    .requiredOption("--out <folder>", "a new or empty folder, or an earlier image")
    .option("--providers <names...>", "bind only these providers, by id or by module", addNames)
    .option("--add <modules...>", "link these modules too", addNames)
    .option("--compilers", "take the compilers along (default: if the program can open layers)")
    .option("--no-compilers", "leave them out")
    .showHelpAfterError("(usage: mortise link <module> --out <folder> [options])")
    .action(async (module: string, _options, command: Command) =>
      (await import("./link-command.js")).linkCommand(module, command.optsWithGlobals()),
    );
}
