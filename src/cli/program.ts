import { Command, Option } from "commander";
import manifest from "mortise/package.json" with { type: "json" };
import { printableLines } from "../core/diagnostics/index.js";

export interface RootOptions {
  readonly root?: string;
}

const GRAPH_FORMATS = ["mermaid", "dot", "json", "html"];

/** Names may be set apart by commas as well as by spaces. */
function addNames(word: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...word.split(",").flatMap((name) => name.trim() || [])];
}

/** Only declares the commands. Each loads its code when it is chosen, so that none pays for another. */
export function createProgram(): Command {
  const program = new Command("mortise")
    .description("A module system for Node.js and TypeScript")
    .version(manifest.version)
    .option("--root <folder>", "the project's root (default: found from the current folder)")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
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

  program
    .command("run")
    .description("start a module, with every import under the access rule")
    .argument("<module>", "the name of the module whose main file to run")
    .argument("[args...]", "the program's arguments; put -- before any that start with a dash")
    .option("--add <modules...>", "resolve these modules too", addNames)
    .option("--trace", "print resolution, binding and lifecycle events on stderr")
    .option("--warn", "only warn of refused imports, undeclared uses and cycles")
    .showHelpAfterError("(usage: mortise run <module> [options] [-- <the program's arguments>])")
    .action(async (module: string, args: string[], _options, command: Command) =>
      (await import("./run-command.js")).runCommand(module, args, command.optsWithGlobals()),
    );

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
    .option("--check", "write nothing, and exit 1 if a descriptor is out of date")
    .action(async (_options, command: Command) =>
      (await import("./sync-command.js")).syncCommand(command.optsWithGlobals()),
    );

  const textOrJson = new Option("--format <format>", "how to answer").choices(["text", "json"]).default("text");

  program
    .command("describe")
    .description("show a module's effective descriptor, readers and services; or list all modules in build order")
    .argument("[module]", "a module's name, or <layer>:<name>")
    .addOption(textOrJson)
    .action(async (name: string | undefined, _options, command: Command) =>
      (await import("./describe-command.js")).describeCommand(name, command.optsWithGlobals()),
    );

  program
    .command("why")
    .description("show how one module depends on another, or why a service's providers are bound")
    .argument("<a>", "a module; or, alone, a service, or a module or package whose dependents to list")
    .argument("[b]", "a module, a plain package or a service")
    .addOption(textOrJson)
    .action(async (a: string, b: string | undefined, _options, command: Command) =>
      (await import("./why-command.js")).whyCommand(a, b, command.optsWithGlobals()),
    );

  program
    .command("graph")
    .description("draw the graph, with its faults marked")
    .addOption(
      new Option("--format <format>", "default: by the extension of --out, else mermaid").choices(GRAPH_FORMATS),
    )
    .option("--focus <module>", "draw only this module, what it depends on and what depends on it")
    .option("--depth <edges>", 'how far to go from the focus (default: 1) or from the top: a number, or "all"')
    .option("--reduce", "leave out requirements that a longer chain implies (default: only to fit Mermaid's limits)")
    .option("--no-reduce", "keep every edge")
    .option("--out <file>", "write to this file instead of standard output")
    .action(async (_options, command: Command) =>
      (await import("./graph-command.js")).graphCommand(command.optsWithGlobals()),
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

  return program;
}
