import type { RequestKind } from "./gate.js";

/** An error with the code that Node gives a module that it can't find. */
export function notFound(message: string, kind: RequestKind): Error {
  return Object.assign(new Error(message), { code: kind === "import" ? "ERR_MODULE_NOT_FOUND" : "MODULE_NOT_FOUND" });
}
