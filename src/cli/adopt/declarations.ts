import type { Command } from "commander";

export function declareAdoptCommands(program: Command): void {
  program
    .command("init")
    .description("write a descriptor for each workspace package, from the imports that are there")
    .argument("[globs...]", 'the folders to make modules of instead, from the root, as in "src/*"')
    .option("--dry-run", "show what would be written")
    .action(async (globs: string[], _options, command: Command) =>
      (await import("./init-command.js")).initCommand(globs, command.optsWithGlobals()),
    );

  program
    .command("sync")
    .description("add missing requires and remove unused ones")
    .option("--tsconfig", "also keep the modules' names in the paths of the tsconfig")
    .option("--check", "write nothing, and exit 1 if a file is out of date")
    .action(async (_options, command: Command) =>
      (await import("./sync-command.js")).syncCommand(command.optsWithGlobals()),
    );

  program
    .command("seal")
    .description("narrow exports to what other modules import today")
    .argument("[selectors...]", 'the modules to seal, by name, "./folder" or "tag:name"; default: all that are open')
    .option("--dry-run", "show what would change")
    .action(async (selectors: string[], _options, command: Command) =>
      (await import("./seal-command.js")).sealCommand(selectors, command.optsWithGlobals()),
    );
}
