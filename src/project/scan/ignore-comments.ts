import type { IgnoreComment } from "./source-scan.js";

export const IGNORE_MARK = "mortise-ignore";

/** `value` is a comment's text without its marks. */
export function ignoreComment({ value, start, end }: { value: string; start: number; end: number }): IgnoreComment[] {
  const match = /^[\s*]*mortise-ignore(?![\w-])([^:]*)(?::([^]*))?$/.exec(value);
  if (!match) return [];
  return [{ codes: match[1]!.split(/[\s,]+/).filter(Boolean), reason: match[2]?.trim() ?? "", start, end }];
}

export function ignoreCommentsInJson(text: string): IgnoreComment[] {
  if (!text.includes(IGNORE_MARK)) return [];
  return [...text.matchAll(/"(?:[^"\\\n]|\\.)*"|\/\/(.*)|\/\*([^]*?)\*\//g)].flatMap((token) =>
    ignoreComment({ value: token[1] ?? token[2] ?? "", start: token.index, end: token.index + token[0].length }),
  );
}
