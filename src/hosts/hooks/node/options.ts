import { parseArgs } from "node:util";

export interface NodeOptions {
  readonly conditions: readonly string[];
  /** Whether the condition "node-addons" holds, which `--no-addons` switches off. */
  readonly addons: boolean;
  /** Whether Node was started with something that may resolve imports in its own way. */
  readonly mayResolveOtherwise: boolean;
}

const LIST = { type: "string", multiple: true } as const;
const OWN_PRELOAD = /(^|[/\\])mortise[/\\](dist[/\\])?register(\.js)?$/;

let options: NodeOptions | undefined;

/** What matters to resolution among the flags that this process was started with. */
export function nodeOptions(): NodeOptions {
  return (options ??= readOptions());
}

function readOptions(): NodeOptions {
  const fromEnvironment = process.env.NODE_OPTIONS?.match(/(?:"[^"]*"|[^\s"])+/g) ?? [];
  const args = [...fromEnvironment.map((word) => word.replaceAll('"', "")), ...process.execArgv];
  if (process.env.NODE_PRESERVE_SYMLINKS === "1") args.push("--preserve-symlinks");
  if (args.length === 0) return { conditions: [], addons: true, mayResolveOtherwise: false };

  const { values } = parseArgs({
    args,
    strict: false,
    options: {
      conditions: { ...LIST, short: "C" },
      require: { ...LIST, short: "r" },
      import: LIST,
      loader: LIST,
      "experimental-loader": LIST,
    },
  });
  const all = (name: string): string[] => [values[name] ?? []].flat().map(String);
  const preloads = ["require", "import", "loader", "experimental-loader"].flatMap(all);
  return {
    conditions: all("conditions"),
    addons: args.findLast((arg) => /^--(no[-_])?addons$/.test(arg))?.startsWith("--no") !== true,
    mayResolveOtherwise: "preserve-symlinks" in values || preloads.some((preload) => !OWN_PRELOAD.test(preload)),
  };
}
