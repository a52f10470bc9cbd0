import { printable } from "../../core/diagnostics/index.js";

export interface CodeFrame {
  /** The line of code, cut to a readable width. */
  readonly code: string;
  /** Spaces up to the fault, then a caret under each of its characters. */
  readonly indent: string;
  readonly carets: string;
}

const WIDTH = 120;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

export function codeFrame(line: string, column: number, length: number): CodeFrame {
  const start = Math.min(column - 1, line.length);
  // A minified file is one long line.
  const from = start > WIDTH / 2 && line.length > WIDTH ? start - WIDTH / 2 : 0;
  const to = from + WIDTH;
  const show = (text: string): string => printable(text.replaceAll("\t", "  "));
  const before = (from > 0 ? "…" : "") + show(line.slice(from, start));
  const marked = show(line.slice(start, Math.min(start + length, to)));
  const after = show(line.slice(start + length, to)) + (line.length > to ? "…" : "");
  return {
    code: (before + marked + after).trimEnd(),
    indent: " ".repeat(widthOf(before)),
    carets: "^".repeat(widthOf(marked) || 1),
  };
}

function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
}
