import { Command } from "commander";
import manifest from "mortise/package.json" with { type: "json" };
import { printableLines } from "../core/diagnostics/index.js";
import { declareAdoptCommands } from "./adopt/declarations.js";
import { declareCheckCommands } from "./check/declarations.js";
import { declareInspectCommands } from "./inspect/declarations.js";
import { declareRunCommands } from "./run/declarations.js";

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
  declareCheckCommands(program);
  declareRunCommands(program);
  declareAdoptCommands(program);
  declareInspectCommands(program);
  return program;
}
