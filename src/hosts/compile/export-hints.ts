// Statements that never run. Node reads from them the names that an ES module may import from compiled CommonJS.
import { initSync, parse } from "cjs-module-lexer";

export function starHint(specifier: string): string {
  return `0 && __exportStar(require(${JSON.stringify(specifier)}));`;
}

export function hintsIn(code: string): string {
  initSync();
  const { exports, reexports } = parse(code);
  return [...exports.map((name) => `0 && (exports[${JSON.stringify(name)}] = 0);`), ...reexports.map(starHint)].join(
    "\n",
  );
}

export function replaceStarHints(code: string, replacement: (specifier: string) => string): string {
  initSync();
  // To the lexer, an assignment to module.exports undoes the re-exports before it.
  return [code, "0 && (module.exports = {});", ...parse(code).reexports.map(replacement)].join("\n");
}
