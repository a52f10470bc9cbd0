import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import type { Lookup } from "../../descriptor/index.js";
import { didYouMean, listed, MortiseError, quoted } from "../../diagnostics/index.js";
import { coversBuiltin } from "../../graph/index.js";
import type { LayerOptions } from "../api/layer.js";

/** `LayerOptions`, checked and with their defaults. */
export interface LayerSettings {
  readonly lookup: Lookup;
  readonly isolation: "none" | "worker";
  readonly builtins: readonly string[] | undefined;
  readonly timeout: number;
  readonly callTimeout: number;
  readonly memoryLimit: number;
}

const DEFAULTS: LayerSettings = {
  lookup: "parent-first",
  isolation: "none",
  builtins: undefined,
  timeout: 10_000,
  callTimeout: 10_000,
  memoryLimit: 256,
};

/** The host's own activators may take as long as they like. */
export function configuredSettings(timeout: number | undefined): LayerSettings {
  return { ...DEFAULTS, timeout: positive("timeout", timeout) ?? Infinity };
}

/** `otherKeys` are the options that the caller reads itself. A misspelt `isolation` must not pass for "none". */
export function settingsOf(
  options: LayerOptions,
  otherKeys: readonly string[],
  parents: readonly LayerSettings[],
): LayerSettings {
  rejectUnknownOptions(options, [...Object.keys(DEFAULTS), ...otherKeys]);
  const { builtins } = options;
  if (builtins !== undefined && !isTextList(builtins)) throw badOption("builtins", builtins, "a list of names");
  return {
    lookup: oneOf("lookup", options.lookup, ["parent-first", "child-first"]),
    isolation: oneOf("isolation", options.isolation, ["none", "worker"]),
    builtins: parents.map((parent) => parent.builtins).reduce(commonBuiltins, builtins),
    timeout: positive("timeout", options.timeout) ?? DEFAULTS.timeout,
    callTimeout: positive("callTimeout", options.callTimeout) ?? DEFAULTS.callTimeout,
    memoryLimit: positive("memoryLimit", options.memoryLimit) ?? DEFAULTS.memoryLimit,
  };
}

export function rejectUnknownOptions(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) throw badOption("the options", options, "an object");
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new MortiseError("usage", `there is no option ${quoted(unknown)}`, {
    hint: didYouMean(unknown, known) ?? `the options are ${listed(known)}`,
  });
}

export function pathOption(name: string, value: string | URL): string {
  if (String(value).startsWith("file:")) return fileURLToPath(value);
  if (typeof value === "string") return value;
  throw badOption(name, value, "a path or a file: URL");
}

export function isTextList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && item !== "");
}

export function badOption(name: string, value: unknown, wanted: string): MortiseError {
  return new MortiseError("usage", `${name} must be ${wanted}, not ${inspect(value, { depth: 0 })}`);
}

/** A plugin can't lift its cap by opening a layer of its own. */
function commonBuiltins(
  a: readonly string[] | undefined,
  b: readonly string[] | undefined,
): readonly string[] | undefined {
  if (!a || !b) return a ?? b;
  const names = [...a, ...b].map((name) => name.replace(/^node:/, ""));
  return [...new Set(names)].filter((name) => coversBuiltin(a, name) && coversBuiltin(b, name));
}

/** The first choice is the default. */
function oneOf<Choice extends string>(name: string, value: Choice | undefined, choices: [Choice, Choice]): Choice {
  if (value === undefined || choices.includes(value)) return value ?? choices[0];
  throw badOption(name, value, listed(choices.map(quoted), "or"));
}

function positive(name: string, value: number | undefined): number | undefined {
  if (value === undefined || (typeof value === "number" && value > 0)) return value;
  throw badOption(name, value, "a number above 0");
}
