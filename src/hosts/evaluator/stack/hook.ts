// Node's source maps need a flag and don't cover compiled functions, so positions are corrected in
// Error.prepareStackTrace. It becomes an accessor: whichever formatter is set, now or later, gets true call sites.
// https://v8.dev/docs/stack-trace-api
import { isNodesStackFormatter } from "../../node-internals/index.js";
import { correct, hideFromSourceMaps } from "./call-site.js";

type Formatter = (error: Error, sites: NodeJS.CallSite[]) => unknown;

const wrappers = new WeakMap<Formatter, Formatter>();
let isInstalled = false;

export function installStackTraceHook(): void {
  if (isInstalled) return;
  isInstalled = true;
  const before = Object.getOwnPropertyDescriptor(Error, "prepareStackTrace");
  const initial: unknown = Error.prepareStackTrace;
  const fallback = isNodesStackFormatter(initial) ? (initial as Formatter) : formatPlainly;
  let current = initial;
  // Fails under --frozen-intrinsics, where traces keep their generated positions.
  Reflect.defineProperty(Error, "prepareStackTrace", {
    configurable: true,
    enumerable: false,
    get() {
      const formatter: unknown = before?.get ? before.get.call(Error) : current;
      return wrap(typeof formatter === "function" ? (formatter as Formatter) : fallback);
    },
    set(this: object, value: unknown) {
      // A subclass of Error inherits the accessor, but what is set on it is its own.
      if (this !== Error)
        Object.defineProperty(this, "prepareStackTrace", { value, writable: true, configurable: true });
      else if (before?.set) before.set.call(Error, value);
      else current = value;
    },
  });
}

function wrap(formatter: Formatter): Formatter {
  const known = wrappers.get(formatter);
  if (known) return known;
  function prepareStackTrace(this: unknown, error: Error, sites: NodeJS.CallSite[]): unknown {
    const trueSites = sites.map(correct);
    return formatter.call(
      this,
      error,
      isNodesStackFormatter(formatter) ? trueSites.map(hideFromSourceMaps) : trueSites,
    );
  }
  // A wrapper is its own wrapper, so that saving and restoring the formatter piles nothing up.
  wrappers.set(formatter, prepareStackTrace).set(prepareStackTrace, prepareStackTrace);
  return prepareStackTrace;
}

function formatPlainly(error: Error, sites: NodeJS.CallSite[]): string {
  return [Error.prototype.toString.call(error), ...sites].join("\n    at ");
}
