import { fileURLToPath } from "node:url";
import { initSync, parse } from "cjs-module-lexer";
import { fetchSource, type Source } from "../fetch.js";
import type { EvaluatorHost } from "../host.js";

/** The names that Node would find in a CommonJS file, with the lexer that Node uses. */
export function commonJsExportNames(source: Source, host: EvaluatorHost, visited = new Set<string>()): string[] {
  if (source.format !== "commonjs" || visited.has(source.file)) return [];
  visited.add(source.file);
  initSync();
  const { exports = [], reexports = [] } = attempt(() => parse(source.code)) ?? {};
  const inherited = reexports.flatMap((specifier) => {
    const other = attempt(() => fetchSource(fileURLToPath(host.resolve(specifier, source.file, "require").url), host));
    return other ? commonJsExportNames(other, host, visited) : [];
  });
  return [...exports, ...inherited];
}

// What can't be lexed, resolved or read gives no names. Running the file reports the fault.
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
