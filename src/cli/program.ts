import { Command, Option } from "commander";
import manifest from "mortise/package.json" with { type: "json" };

export interface RootOptions {
  readonly root?: string;
}

/** Only declares the commands. Each loads its code when it is chosen, so that none pays for another. */
export function createProgram(): Command {
  const program = new Command("mortise")
    .description("A module system for Node.js and TypeScript")
    .version(manifest.version)
    .option("--root <folder>", "the project's root (default: found from the current folder)")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("(add --help for the usage)")
    .exitOverride();

  program
    .command("check")
    .description("check the graph, and every import against it")
    .addOption(
      new Option("--format <format>", "how to report").choices(["text", "json", "sarif", "github"]).default("text"),
    )
    .option("--no-cache", "neither read nor write the cache")
    .option("--watch", "check again after every change")
    .addOption(new Option("--update-baseline", "accept today's errors in mortise.baseline.json").conflicts("watch"))
    .action(async (_options, command: Command) =>
      (await import("./check-command.js")).checkCommand(command.optsWithGlobals()),
    );

  return program;
}
