import type { Lookup } from "../../../core/descriptor/index.js";
import { coversBuiltin } from "../../../core/graph/index.js";
import type { LayerOptions } from "../../../core/kernel/index.js";
import { badOption, isTextList, oneOf, positive, rejectUnknownOptions } from "../options.js";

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

/** A plugin can't lift its cap by opening a layer of its own. */
function commonBuiltins(
  a: readonly string[] | undefined,
  b: readonly string[] | undefined,
): readonly string[] | undefined {
  if (!a || !b) return a ?? b;
  const names = [...a, ...b].map((name) => name.replace(/^node:/, ""));
  return [...new Set(names)].filter((name) => coversBuiltin(a, name) && coversBuiltin(b, name));
}
