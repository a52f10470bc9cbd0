// Statements that never run. Node reads from them the names that an ES module may import from compiled CommonJS.

const HINT = /^0 && (?:\(exports\[".*"\] = 0\)|__exportStar\(require\(".*"\)\));$/gm;
const STAR_HINT = /^0 && __exportStar\(require\((".*")\)\);$/gm;

export function nameHint(name: string): string {
  return `0 && (exports[${JSON.stringify(name)}] = 0);`;
}

export function starHint(specifier: string): string {
  return `0 && __exportStar(require(${JSON.stringify(specifier)}));`;
}

export function hintsIn(code: string): string {
  return code.match(HINT)?.join("\n") ?? "";
}

export function replaceStarHints(code: string, replacement: (specifier: string) => string): string {
  return code.replace(STAR_HINT, (_, literal: string) => replacement(JSON.parse(literal)));
}
