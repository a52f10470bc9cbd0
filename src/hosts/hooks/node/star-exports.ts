import { hintsIn, needsCompiling, replaceStarHints, starHint } from "../../compile/index.js";
import type { Gate } from "../gate.js";
import { compileLoaded } from "../sources.js";

/**
 * Spells out the names that compiled CommonJS passes on with `export *`. Without in-thread hooks, Node would look for
 * them in the TypeScript as it is written, and find none.
 */
export function withStarExports(gate: Gate, file: string, code: string, visited = new Set([file])): string {
  return replaceStarHints(code, (specifier) => {
    try {
      const target = gate.route(specifier, file, "require").target?.file;
      if (!target || !needsCompiling(target)) return starHint(target ?? specifier);
      if (visited.has(target)) return "";
      const { source } = compileLoaded(gate.project, target, undefined)!;
      return withStarExports(gate, target, hintsIn(source), visited.add(target));
    } catch {
      // What is refused or doesn't compile gives no names. Running the file reports the fault.
      return "";
    }
  });
}
