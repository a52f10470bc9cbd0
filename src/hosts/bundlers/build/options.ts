import { resolve } from "node:path";
import { badOption, isTextList, pathOption, rejectUnknownOptions } from "../../runtime/index.js";
import type { Options } from "../public-types.js";

/** Checked options. They are plain JSON, since loaders and transformers may run in another process. */
export interface BuildOptions extends Options {
  readonly root?: string;
}

export function checkOptions(options: Options = {}): BuildOptions {
  rejectUnknownOptions(options, ["root", "add", "providers", "warn", "conditions"]);
  for (const [name, wanted] of [
    ["add", "module names"],
    ["providers", "the ids or modules of providers"],
    ["conditions", "export conditions"],
  ] as const) {
    const value = options[name];
    if (value !== undefined && !isTextList(value)) throw badOption(name, value, `a list of ${wanted}`);
  }
  const { root, warn } = options;
  if (warn !== undefined && typeof warn !== "boolean") throw badOption("warn", warn, "true or false");
  const checked = { ...options, root: root === undefined ? undefined : resolve(pathOption("root", root)) };
  // Turbopack refuses options that have an undefined value.
  return JSON.parse(JSON.stringify(checked)) as BuildOptions;
}

/** Applies `adapt` to a tool's configuration, which may be an object, a promise of one, or a function that gives either. */
export function adapting<Given, Config>(given: Given, adapt: (config: Config) => Config): Given {
  if (typeof given === "function") return ((...args: unknown[]) => adapting(given(...args), adapt)) as Given;
  if (given instanceof Promise) return given.then((config) => adapting(config, adapt)) as Given;
  if (typeof given !== "object" || given === null) throw badOption("the configuration", given, "an object");
  return adapt(given as Config) as unknown as Given;
}
