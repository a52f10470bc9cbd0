import { mayHaveCode, scanBraces } from "./markup.js";
import type { ScanParts } from "./scan-parts.js";

const LINE_FEED = 10;

/** An import or export may go on after an empty line. This many more paragraphs are tried. */
const MOST_PARAGRAPHS = 12;

export function scanMdx(bytes: Buffer, parts: ScanParts): void {
  const text = withoutCodeBlocks(bytes.toString("utf8", 0, endOfCode(bytes)).replace(/\r(?!\n)/g, "\n"));
  const statement = /^(?:import|export)[\s{*"']/gm;
  const emptyLine = /\n[ \t\r]*\n|$/g;
  let prose = 0;
  const scanProse = (end: number): void => {
    const stretch = text.slice(prose, end);
    if (mayHaveCode(stretch)) scanBraces(stretch.replace(/`[^`\n]*`|\\[{}]/g, blanks), prose, parts);
  };

  for (let match; (match = statement.exec(text));) {
    scanProse(match.index);
    emptyLine.lastIndex = match.index;
    const ends: number[] = [];
    let isWhole = false;
    while (!isWhole && ends.length < MOST_PARAGRAPHS && ends.at(-1) !== text.length) {
      ends.push(emptyLine.exec(text)!.index);
      isWhole = parts.addMarkupCode({
        code: text.slice(match.index, ends.at(-1)),
        offset: match.index,
        language: "js",
      });
    }
    statement.lastIndex = prose = isWhole ? ends.at(-1)! : ends[0]!;
  }
  scanProse(text.length);
}

/**
 * How much of a page has to be decoded. Sites generate megabytes of them, mostly with a few imports at the top.
 * The words are cut so that they start with a rare letter, which is found fastest.
 */
function endOfCode(bytes: Buffer): number {
  if (bytes.includes("quire(", 0, "latin1") || bytes.includes("quire.c", 0, "latin1")) return bytes.length;
  if (!bytes.includes(LINE_FEED)) return bytes.length;
  let end = 0;
  for (let at = bytes.indexOf("port", 2, "latin1"); at >= 0; at = bytes.indexOf("port", at + 1, "latin1")) {
    const start = at - "im".length;
    const startsLine = start === 0 || bytes[start - 1] === LINE_FEED;
    const lineEnd = startsLine ? bytes.indexOf(LINE_FEED, at) + 1 || bytes.length : at + "port.meta".length;
    const code = bytes.toString("latin1", start, lineEnd);
    if (/^import\s*(\(|\.meta)/.test(code)) return bytes.length;
    if (!startsLine || !/^(import[\s{*"']|export\s*[{*])/.test(code)) continue;
    if (!/["'];?$/.test(code.trimEnd())) return bytes.length;
    end = lineEnd;
  }
  return end > 0 && bytes.includes("-ignore", 0, "latin1") ? bytes.length : end;
}

function blanks({ length }: string): string {
  return " ".repeat(length);
}

const MARKED_LINE = /(?:^|\n)((?:(?:[^\S\n]|>)*(`{3,}|~{3,})|---)[^\n]*)/g;

/** Empties the front matter and what is fenced, and keeps every offset. */
function withoutCodeBlocks(text: string): string {
  let kept = "";
  let fence: { readonly mark: string; readonly start: number } | undefined;
  for (const { 0: whole, 1: line = "", 2: mark = "---", index } of text.matchAll(MARKED_LINE)) {
    const end = index + whole.length;
    const start = end - line.length;
    if (mark === "---" && line.trimEnd() !== mark) continue;
    if (!fence) {
      const isInline = mark.startsWith("`") && line.includes("`", line.indexOf(mark) + mark.length);
      if (!isInline && (mark !== "---" || start === 0)) fence = { mark, start };
    } else if (mark.startsWith(fence.mark) && line.trimEnd().endsWith(mark)) {
      kept += text.slice(kept.length, fence.start) + "\n".repeat(end - fence.start);
      fence = undefined;
    }
  }
  return kept + text.slice(kept.length, fence?.start);
}
