import { Option } from "commander";
import type { Command } from "commander";

export function declareCheckCommands(program: Command): void {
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
}
