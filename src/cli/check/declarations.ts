import { Option } from "commander";
import type { Command } from "commander";
import { CHECK_FORMATS } from "./formats.js";

export function declareCheckCommands(program: Command): void {
  program
    .command("check")
    .description("check the graph, and every import against it")
    .argument("[files...]", "report only what concerns these files or folders")
    .addOption(new Option("--format <format>", "how to report").choices(CHECK_FORMATS).default("text"))
    .addOption(
      new Option("--types", "also check providers and exports with the project's TypeScript").conflicts("watch"),
    )
    .option("--verbose", "list every warning")
    .option("--no-cache", "neither read nor write the cache")
    .option("--watch", "check again after every change")
    .addOption(new Option("--update-baseline", "accept today's errors in mortise.baseline.json").conflicts("watch"))
    .addOption(
      new Option("--prune-baseline", "take what has been mended out of the baseline, and add nothing").conflicts([
        "watch",
        "updateBaseline",
      ]),
    )
    .action(async (files: string[], _options, command: Command) =>
      (await import("./check-command.js")).checkCommand(files, command.optsWithGlobals()),
    );

  program
    .command("affected")
    .description("name the modules that a change can reach, by requirements and by services")
    .argument("[files...]", "the changed files or folders (default: what is not committed)")
    .option("--since <ref>", "what has changed since this branch parted from a git branch, tag or commit")
    .addOption(new Option("--format <format>", "how to answer").choices(["text", "json"]).default("text"))
    .action(async (files: string[], _options, command: Command) =>
      (await import("./affected-command.js")).affectedCommand(files, command.optsWithGlobals()),
    );
}
