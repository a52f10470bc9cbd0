/**
 * Whether a value of `Error.prepareStackTrace` is Node's own default, which can be told only by its name.
 * https://github.com/nodejs/node/blob/main/lib/internal/errors.js
 */
export function isNodesStackFormatter(formatter: unknown): boolean {
  return typeof formatter === "function" && formatter.name === "ErrorPrepareStackTrace";
}
