import { findNodeAtLocation, parseTree } from "jsonc-parser";
import type { Node } from "jsonc-parser";
import type { JsonPointer } from "../../../core/diagnostics/index.js";
import { layOut, oneLine } from "./layout.js";

// jsonc-parser's own `modify` reformats the lines that it touches and drops the comments next to a removed entry.

const COMMENT = String.raw`\/\/[^\r\n]*|\/\*[^]*?\*\/`;
const COMMA_AHEAD = new RegExp(String.raw`(?:\s|\/\/[^\r\n]*(?![^\r\n])|\/\*(?:[^*]|\*(?!\/))*\*\/)*,`, "y");
const REST_OF_LINE = new RegExp(String.raw`(?:[ \t]|${COMMENT})*`, "y");

function nodeAt(text: string, pointer: JsonPointer): Node | undefined {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  return tree && findNodeAtLocation(tree, [...pointer]);
}

const endOf = (node: Node): number => node.offset + node.length;
const lineBreakOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? "\n";
const stepOf = (text: string): string => /^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? "  ";
const splice = (text: string, from: number, to: number, insert = ""): string =>
  text.slice(0, from) + insert + text.slice(to);

function endOfMatch(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function lineStartOf(text: string, offset: number): number {
  return Math.max(text.lastIndexOf("\n", offset - 1), text.lastIndexOf("\r", offset - 1)) + 1;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartOf(text, offset), offset))![0];
}

export function hasEntry(text: string, pointer: JsonPointer): boolean {
  return nodeAt(text, pointer) !== undefined;
}

/** Adds `entry` at the end of the list or object at `pointer`, in the layout that its other entries have. */
export function appendEntry(text: string, pointer: JsonPointer, entry: string): string {
  const container = nodeAt(text, pointer)!;
  const lineBreak = lineBreakOf(text);
  const last = container.children?.at(-1);
  const closer = endOf(container) - 1;

  if (!last) {
    const inside = text.slice(container.offset + 1, closer);
    if (container.type === "array" && !/[\r\n]/.test(inside))
      return splice(text, container.offset + 1 + inside.trimEnd().length, closer, entry);
    const indent = indentAt(text, container.offset);
    const insert = `${lineBreak}${indent}${stepOf(text)}${entry}${lineBreak}${indent}`;
    return splice(text, container.offset + 1 + inside.trimEnd().length, closer, insert);
  }

  const afterComma = endOfMatch(COMMA_AHEAD, text, endOf(last));
  const startsLine = text.slice(lineStartOf(text, last.offset), last.offset).trim() === "";
  if (!startsLine) return splice(text, endOf(last), endOf(last), `, ${entry}`);
  const lineEnd = endOfMatch(REST_OF_LINE, text, afterComma ?? endOf(last))!;
  const added = splice(
    text,
    lineEnd,
    lineEnd,
    `${lineBreak}${indentAt(text, last.offset)}${entry}${afterComma ? "," : ""}`,
  );
  return afterComma ? added : splice(added, endOf(last), endOf(last), ",");
}

/** Gives the key at the end of `path` this value, and makes the objects above it where they are missing. */
export function setEntry(text: string, path: readonly string[], value: unknown): string {
  const [above, key] = [path.slice(0, -1), path.at(-1)!];
  const container = nodeAt(text, above);
  if (container?.type !== "object") return setEntry(text, above, { [key]: value });

  const name = `${JSON.stringify(key)}: `;
  const isOneLine = !!container.children?.length && !/[\r\n]/.test(text.slice(container.offset, endOf(container)));
  const written = isOneLine
    ? oneLine(value)
    : layOut(value, path.length, stepOf(text), name.length).replaceAll("\n", lineBreakOf(text));
  const present = nodeAt(text, path);
  return present ? splice(text, present.offset, endOf(present), written) : appendEntry(text, above, name + written);
}

/** Removes the list entry or the key at `pointer`, with one comma and no comment. */
export function removeEntry(text: string, pointer: JsonPointer): string {
  const value = nodeAt(text, pointer)!;
  const node = value.parent!.type === "property" ? value.parent! : value;
  const siblings = node.parent!.children!;
  const previous = siblings[siblings.indexOf(node) - 1];
  const ownComma = endOfMatch(COMMA_AHEAD, text, endOf(node));

  let edited = ownComma ? splice(text, ownComma - 1, ownComma) : text;
  const lineStart = lineStartOf(text, node.offset);
  const startsLine = text.slice(lineStart, node.offset).trim() === "";
  const gapEnd = endOfMatch(/[ \t]*/y, edited, endOf(node))!;
  const nextLine = endOfMatch(/\r\n?|\n/y, edited, gapEnd);
  const comments = commentsIn(
    text.slice(node.offset, endOf(node)),
    `${/\r\n?|\n/.exec(text)?.[0]}${indentAt(text, node.offset)}`,
  );

  if (comments) edited = splice(edited, node.offset, endOf(node), comments);
  else if (startsLine && nextLine) edited = splice(edited, lineStart, nextLine);
  else if (startsLine || (ownComma && !nextLine)) edited = splice(edited, node.offset, gapEnd);
  else edited = splice(edited, text.slice(0, node.offset).trimEnd().length, endOf(node));

  const previousComma = previous && !ownComma ? endOfMatch(COMMA_AHEAD, edited, endOf(previous)) : undefined;
  return previousComma ? splice(edited, previousComma - 1, previousComma) : edited;
}

function commentsIn(json: string, newLine: string): string {
  const tokens = json.match(new RegExp(String.raw`"(?:[^"\\]|\\.)*"|${COMMENT}`, "g")) ?? [];
  return tokens
    .flatMap((token) => (token.startsWith('"') ? [] : token.startsWith("//") ? token + newLine : token))
    .join("");
}
