import { parseArgs } from "node:util";
import { NODE_CONDITIONS } from "../../../core/descriptor/index.js";
import { RUNNING_COPY } from "../running-copy.js";

export interface NodeOptions {
  readonly conditions: readonly string[];
  /** Whether the condition "node-addons" holds, which `--no-addons` switches off. */
  readonly addons: boolean;
  /** Whether Node was started with something that may resolve imports in its own way. */
  readonly mayResolveOtherwise: boolean;
}

const LIST = { type: "string", multiple: true } as const;
const PRELOADS = ["require", "import", "loader", "experimental-loader"];
/** Those of Node's flags whose value may be the next word. */
const FLAGS = {
  ...Object.fromEntries(
    [
      ...PRELOADS,
      "env-file",
      "env-file-if-exists",
      "title",
      "disable-warning",
      "input-type",
      "unhandled-rejections",
    ].map((name) => [name, LIST]),
  ),
  conditions: { ...LIST, short: "C" },
  require: { ...LIST, short: "r" },
  eval: { ...LIST, short: "e" },
};
const REGISTER = /(^|[/\\])mortise[/\\](dist[/\\])?register(\.js)?$/;

let options: NodeOptions | undefined;

/** What matters to resolution among the flags that this process was started with. */
export function nodeOptions(): NodeOptions {
  return (options ??= readOptions());
}

/** The export conditions that hold for an import in this process. */
export function activeConditions(): string[] {
  const { conditions, addons } = nodeOptions();
  return ["import", ...NODE_CONDITIONS.filter((name) => addons || name !== "node-addons"), ...conditions];
}

function readOptions(): NodeOptions {
  const args = [...wordsOf(process.env.NODE_OPTIONS), ...process.execArgv];
  if (process.env.NODE_PRESERVE_SYMLINKS === "1") args.push("--preserve-symlinks");
  if (args.length === 0) return { conditions: [], addons: true, mayResolveOtherwise: false };

  const { values } = parseArgs({ args, strict: false, options: FLAGS });
  const all = (name: string): string[] => [values[name] ?? []].flat().map(String);
  const isOwn = (preload: string): boolean =>
    isRegister(preload) || preload.startsWith(new URL(".", RUNNING_COPY).href);
  return {
    conditions: all("conditions"),
    addons: !args.findLast((arg) => /^--(no[-_])?addons$/.test(arg))?.startsWith("--no"),
    mayResolveOtherwise: "preserve-symlinks" in values || !PRELOADS.flatMap(all).every(isOwn),
  };
}

/** Reads the command line of another Node, whose first word is the program. `scriptAt` is a place among its words. */
export function readCommandLine(
  [, ...args]: readonly string[],
  nodeOptionsVariable: string | undefined,
): { scriptAt: number | undefined; hasRegister: boolean } {
  const { tokens } = parseArgs({ args, strict: false, tokens: true, options: FLAGS });
  const end = tokens.find((token) => token.kind !== "option" || token.name === "eval");
  const flags = [...wordsOf(nodeOptionsVariable), ...args.slice(0, end?.index)];
  return {
    scriptAt: end?.kind === "positional" ? end.index + 1 : undefined,
    hasRegister: flags.some((flag) => isRegister(flag.replace(/^--import=/, ""))),
  };
}

function wordsOf(variable = ""): string[] {
  return (variable.match(/(?:"[^"]*"|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ""));
}

function isRegister(preload: string): boolean {
  return REGISTER.test(preload) || preload === new URL("./register.js", RUNNING_COPY).href;
}
