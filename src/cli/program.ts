import { Command } from "commander";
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

  return program;
}
