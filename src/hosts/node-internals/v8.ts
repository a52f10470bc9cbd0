// V8's flags hold for the whole process, and Node warns against changing them once it runs. These have no other way.
// https://nodejs.org/api/v8.html#v8setflagsfromstringflags
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { nodeHas } from "./releases.js";

/** Calls `compile` with V8's compilation cache off, so that nothing keeps the text of what it compiles. */
export function withoutCompilationCache<T>(compile: () => T): T {
  const isOff = process.execArgv.some((flag) => /^--no-?compilation.cache/.test(flag));
  if (isOff || !nodeHas("compilationCache")) return compile();
  setFlagsFromString("--no-compilation-cache");
  try {
    return compile();
  } finally {
    setFlagsFromString("--compilation-cache");
  }
}

let collect: (() => void) | undefined;

/** Collects this thread's garbage. The flag gives `gc` only to contexts that are made afterwards. */
export function collectGarbage(): void {
  if (!collect) setFlagsFromString("--expose-gc");
  (collect ??= runInNewContext("gc") as () => void)();
}

/**
 * Whether a value of `Error.prepareStackTrace` is Node's own default, which can be told only by its name.
 * https://github.com/nodejs/node/blob/main/lib/internal/errors.js
 */
export function isNodesStackFormatter(formatter: unknown): boolean {
  return typeof formatter === "function" && formatter.name === "ErrorPrepareStackTrace";
}
