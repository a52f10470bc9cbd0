import { initSync, parse } from "cjs-module-lexer";

export interface CommonJsFile {
  readonly file: string;
  readonly code: string;
}

/**
 * The names that an ES module may import from a CommonJS file, by the lexer that Node uses. `load` gives the code
 * behind a re-export, if that is CommonJS.
 */
export function commonJsExportNames(
  { file, code }: CommonJsFile,
  load: (specifier: string, importer: string) => CommonJsFile | undefined,
  visited = new Set<string>(),
): string[] {
  if (visited.has(file)) return [];
  visited.add(file);
  initSync();
  const { exports = [], reexports = [] } = attempt(() => parse(code)) ?? {};
  const inherited = reexports.flatMap((specifier) => {
    const other = attempt(() => load(specifier, file));
    return other ? commonJsExportNames(other, load, visited) : [];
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
