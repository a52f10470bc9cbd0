// CSS, Sass and Less.
import { IGNORE_MARK, ignoreComment } from "../ignore-comments.js";
import type { ScanParts } from "./scan-parts.js";

const MAY_MATTER = new RegExp(`@(?:import|use|forward|value)|load-css|composes|${IGNORE_MARK}`, "i");
const NOTABLE =
  /\/[*/]|["']|\burl\(|@(?:import|use|forward)(?![\w-])|\bload-css\(|(?:@value|\bcomposes\s?:)[^;{}"'@:]{1,500}?\sfrom\b/gi;
/** Less has options in parentheses before the path. */
const GAP = /(?:\s+|\/\*[^]{0,500}?\*\/|\([\w\s,]{0,100}\)){0,5}/y;
const LINE_END = /[\r\n]|$/g;
const PATH = /(url\(\s*)?("[^"\n]*"|'[^'\n]*'|[^\s"'(),;]+)(?:\s*\))?/iy;

/** `offset` is where `text` starts in its file. Plain CSS has no "//" comments. */
export function scanStyles(text: string, offset: number, isPlainCss: boolean, parts: ScanParts): void {
  if (!MAY_MATTER.test(text)) return;
  const after = (closer: string, from: number): number => {
    const index = text.indexOf(closer, from);
    return index < 0 ? text.length : index + closer.length;
  };
  NOTABLE.lastIndex = 0;
  for (let match; (match = NOTABLE.exec(text));) {
    const token = match[0].toLowerCase();
    let end = NOTABLE.lastIndex;
    if (token === "/*" || (token === "//" && !isPlainCss)) {
      LINE_END.lastIndex = end;
      end = token === "/*" ? after("*/", end) : LINE_END.exec(text)!.index;
      const value = text.slice(match.index + 2, token === "/*" ? end - 2 : end);
      parts.ignores.push(...ignoreComment({ value, start: offset + match.index, end: offset + end }));
    } else if (token === '"' || token === "'") {
      while (end < text.length && text[end] !== token && text[end] !== "\n") end += text[end] === "\\" ? 2 : 1;
      end++;
    } else if (token === "url(") {
      if (!/["'\s]/.test(text.charAt(end))) end = after(")", end);
    } else if (token !== "//") {
      const statement = offset + match.index;
      do end = readPath(text, end, offset, statement, parts);
      while (token === "@import" && text[end] === "," && ++end);
    }
    NOTABLE.lastIndex = end;
  }
}

/** Gives the offset after the path. */
function readPath(text: string, from: number, offset: number, statement: number, parts: ScanParts): number {
  GAP.lastIndex = from;
  GAP.test(text);
  PATH.lastIndex = GAP.lastIndex;
  const match = PATH.exec(text);
  if (!match) return from;
  const written = match[2]!;
  const start = offset + match.index + (match[1]?.length ?? 0);
  const path = /^["']/.test(written) ? written.slice(1, -1) : written;
  // Sass and Less can fill in a part of the path.
  const specifier = path.replace(/[#@]\{[^{}]*\}/g, "*");
  if (specifier !== "global" && !/^[*$]/.test(specifier)) {
    const via = specifier === path ? "style" : "fixed-start";
    parts.references.push({ specifier, form: "import", start, end: start + written.length, statement, via });
  }
  return PATH.lastIndex;
}
