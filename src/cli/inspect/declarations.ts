import { Option } from "commander";
import type { Command } from "commander";

const GRAPH_FORMATS = ["mermaid", "dot", "json", "html"];

export function declareInspectCommands(program: Command): void {
  const textOrJson = new Option("--format <format>", "how to answer").choices(["text", "json"]).default("text");

  program
    .command("describe")
    .description("show a module's effective descriptor, readers and services; or list all modules in build order")
    .argument("[modules...]", "names, <layer>:<name>, or selectors such as tag:feature and ./src/features/*")
    .addOption(textOrJson)
    .action(async (names: string[], _options, command: Command) =>
      (await import("./describe-command.js")).describeCommand(names, command.optsWithGlobals()),
    );

  program
    .command("why")
    .description("show how one module depends on another or why it may not, or why a service's providers are bound")
    .argument("<a>", "a module; or, alone, a service, or a module or package whose dependents to list")
    .argument("[b]", "a module, a plain package, a builtin as node:name, or a service")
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
    .option("--focus <modules...>", "draw only these modules (names or selectors), their dependencies and dependents")
    .option(
      "--group <by>",
      "draw groups, with counted edges: layer, folder, folder:<depth>, tag, or tag:scope for scope:… tags",
    )
    .option("--depth <edges>", 'how far to go from the focus (default: 1) or from the top: a number, or "all"')
    .option("--reduce", "leave out requirements that a longer chain implies (default: only to fit Mermaid's limits)")
    .option("--no-reduce", "keep every edge")
    .option("--out <file>", "write to this file instead of standard output")
    .action(async (_options, command: Command) =>
      (await import("./graph-command.js")).graphCommand(command.optsWithGlobals()),
    );
}
