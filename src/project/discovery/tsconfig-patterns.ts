import { sep } from "node:path";

const WILDCARDS: Readonly<Record<string, string>> = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

const slashed = (path: string): string => (sep === "/" ? path : path.replaceAll(sep, "/"));

interface Pattern {
  /** Up to the last "/" before the first wildcard. */
  readonly start: string;
  /** For the rest. None if anything will do. */
  readonly rest: RegExp | undefined;
}

/** Compiling an expression costs more than using it, and most tsconfigs have the same few. */
const expressions = new Map<string, RegExp>();

function patternOf(written: string): Pattern {
  const path = slashed(written);
  const wildcard = path.search(/[*?]/);
  if (wildcard < 0) return { start: path.endsWith("/") ? path : `${path}/`, rest: undefined };
  const start = path.slice(0, path.lastIndexOf("/", wildcard) + 1);
  const rest = path.slice(start.length);
  if (rest === "**/*" || rest === "**" || rest === "*") return { start, rest: undefined };
  if (!expressions.has(rest)) {
    const source = rest.replace(/\*\*\/?|[*?.+^${}()|[\]\\]/g, (token) => WILDCARDS[token] ?? `\\${token}`);
    expressions.set(rest, new RegExp(`${source}(?:/|$)`, "y"));
  }
  return { start, rest: expressions.get(rest) };
}

/** A test for a tsconfig's absolute patterns. They know only "*", "?" and "**", and a folder stands for all in it. */
export function patternMatcher(written: readonly string[]): (file: string) => boolean {
  let patterns: readonly Pattern[] | undefined;
  return (file) => {
    const path = slashed(file);
    for (const { start, rest } of (patterns ??= written.map(patternOf))) {
      if (!path.startsWith(start)) {
        if (!rest && path.length === start.length - 1 && start.startsWith(path)) return true;
      } else if (!rest || ((rest.lastIndex = start.length), rest.test(path))) return true;
    }
    return false;
  };
}
