// Where Node has an error for the same fault, ours has its class and its code.
import { nodeHas } from "../node-internals/index.js";
import type { Source } from "./fetch.js";

export function withCode<E extends Error>(error: E, code: string): E {
  return Object.assign(error, { code });
}

export function layerClosed(what: string): Error {
  return withCode(new Error(`Cannot load ${what}: its layer is closed`), "layer-closed");
}

export function requireOfAsyncModule(required: string, awaiting: string): Error {
  const message = `Cannot require() ${required}: ${awaiting} has top-level await. Use import() instead.`;
  return withCode(new Error(message), "ERR_REQUIRE_ASYNC_MODULE");
}

export function requireInCycle(required: string, running: string): Error {
  const message = `Cannot require() the ES module ${required} in a cycle: ${running} is still being evaluated`;
  return withCode(new Error(message), "ERR_REQUIRE_CYCLE_MODULE");
}

/** No release of Node has deferred imports. To run one as a plain import would change the order of evaluation. */
export function unsupportedPhase(syntax: string, importer: string): SyntaxError {
  return linkError(`${syntax} is not supported: use a plain import, or import()`, importer);
}

/** Names the importer as the place of the fault, since no code of its own is on the stack. */
export function linkError(message: string, importer: string): SyntaxError {
  const error = new SyntaxError(message);
  error.stack = `SyntaxError: ${message}\n    at ${importer}`;
  return error;
}

const ATTRIBUTE_CODES = !nodeHas("importAttributeCodes")
  ? {
      missing: "ERR_IMPORT_ASSERTION_TYPE_MISSING",
      wrong: "ERR_IMPORT_ASSERTION_TYPE_FAILED",
      unknown: "ERR_IMPORT_ASSERTION_TYPE_UNSUPPORTED",
    }
  : {
      missing: "ERR_IMPORT_ATTRIBUTE_MISSING",
      wrong: "ERR_IMPORT_ATTRIBUTE_TYPE_INCOMPATIBLE",
      unknown: "ERR_IMPORT_ATTRIBUTE_UNSUPPORTED",
    };

export function rejectUnknownAttributes(url: string, attributes: Record<string, string>): void {
  for (const [key, value] of Object.entries(attributes)) {
    if (key === "type" && value === "json") continue;
    const error = new TypeError(`Import attribute "${key}" with value "${value}" is not supported in ${url}`);
    throw withCode(error, key === "type" ? ATTRIBUTE_CODES.unknown : "ERR_IMPORT_ATTRIBUTE_UNSUPPORTED");
  }
}

export function checkAttributes(url: string, format: Source["format"], attributes: Record<string, string>): void {
  rejectUnknownAttributes(url, attributes);
  if (format === "json" && !attributes.type) {
    throw withCode(new TypeError(`Module "${url}" needs an import attribute of "type: json"`), ATTRIBUTE_CODES.missing);
  }
  if (format !== "json" && attributes.type) {
    throw withCode(new TypeError(`Module "${url}" is not of type "json"`), ATTRIBUTE_CODES.wrong);
  }
}
