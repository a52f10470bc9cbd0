import { sep } from "node:path";
import { parentPath, PathIndex } from "../files/index.js";

/** More patterns or tsconfigs than this are looked up by folder. */
export const FEW = 8;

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

/** The folder or file that all matches of an absolute pattern lie in, or are. */
export function homeOfPattern(pattern: string): string {
  const wildcard = pattern.search(/[*?]/);
  return wildcard < 0 ? pattern : (parentPath(`${pattern.slice(0, wildcard)}*`) ?? pattern);
}

function matches(patterns: readonly Pattern[], path: string): boolean {
  for (const { start, rest } of patterns) {
    if (!path.startsWith(start)) {
      if (!rest && path.length === start.length - 1 && start.startsWith(path)) return true;
    } else if (!rest || ((rest.lastIndex = start.length), rest.test(path))) return true;
  }
  return false;
}

/** A test for a tsconfig's absolute patterns. They know only "*", "?" and "**", and a folder stands for all in it. */
export function patternMatcher(written: readonly string[]): (file: string) => boolean {
  if (written.length === 0) return () => false;
  if (written.length > FEW) {
    const index = new PathIndex(written.map((pattern) => [homeOfPattern(pattern), patternOf(pattern)]));
    return (file) => matches(index.around(file), slashed(file));
  }
  let patterns: readonly Pattern[] | undefined;
  return (file) => matches((patterns ??= written.map(patternOf)), slashed(file));
}
