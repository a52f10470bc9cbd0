import type { SyntaxFault } from "../source-scan.js";
import {
  Byte,
  endOfLine,
  endOfRegExp,
  endOfTemplateText,
  endOfWord,
  Start,
  STARTS,
  UNENDED,
  wideSpaceAt,
} from "./characters.js";
import { expectsOperand, isCondition, setOf } from "./context.js";
import { readAttributes, readChildren, readTag } from "./jsx-tokens.js";
import { readPlainTokens } from "./plain-tokens.js";
import type { WordFilter } from "./plain-tokens.js";
import { FAILED, Reading } from "./reading.js";
import { Kind, NONE, Tokens } from "./tokens.js";

const NEVER_LAST = setOf(
  "= , : ? & | ~ < / * import export function class var new typeof extends instanceof in else if for while try",
);
const NEVER_BEFORE_LAST = setOf("export class interface enum function");

const USUAL_SIZE = 256 * 1024;
const MOST_TO_SPARE = 1024 * 1024;
let usual: Tokens | undefined;
/** Fresh memory costs more than the scan that fills it. But an editor shouldn't keep this much for good. */
let large: WeakRef<Tokens> | undefined;

function tokensFor(size: number): Tokens {
  if (size <= USUAL_SIZE) return (usual ??= new Tokens(USUAL_SIZE));
  let tokens = large?.deref();
  if (!tokens || tokens.kinds.length <= size)
    large = new WeakRef((tokens = new Tokens(size + Math.min(size, MOST_TO_SPARE))));
  return tokens;
}

/** The tokens are valid until the next call. After a fault they are incomplete. */
export function tokenize(script: Uint8Array, hasJsx: boolean, filter: WordFilter): Tokens | SyntaxFault {
  const tokens = tokensFor(script.length);
  tokens.load(script);
  const reading = new Reading(tokens, hasJsx);
  const isHashbang = reading.bytes[0] === Byte.Hash && reading.bytes[1] === Byte.Bang;
  for (let at = isHashbang ? endOfLine(reading.bytes, 0) : 0; ;) {
    const inside = tokens.kind(tokens.open);
    if (inside === Kind.Tag) at = readAttributes(reading, at);
    else if (inside === Kind.Element) at = readChildren(reading, at);
    else if ((at = readPlainTokens(tokens, filter, at)) < tokens.length) at = readOther(reading, at);
    else if ((at = readEnd(reading)) !== FAILED) return tokens;

    if (at === FAILED && (at = reading.retreat()) === FAILED) return reading.fault!;
  }
}

/** Reads what `readPlainTokens` leaves. */
function readOther(reading: Reading, at: number): number {
  const { tokens } = reading;
  const byte = reading.bytes[at]!;
  const inside = tokens.kind(tokens.open);
  if (byte === Byte.Slash) return reading.comment(at) ?? readSlash(reading, at);
  if (byte === Byte.Greater)
    return inside === Kind.TagArguments && reading.bytes[at - 1] !== Byte.Equals
      ? tokens.addCloser(byte, at, at + 1)
      : tokens.add(byte, at, at + 1);
  if (byte === Byte.Less)
    return inside === Kind.TagArguments ? tokens.addOpener(inside, at, at + 1) : readLess(reading, at);
  if (byte === Byte.Backtick || (byte === Byte.CloseBrace && inside === Kind.TemplateHead))
    return readTemplate(reading, at);
  if (STARTS[byte] === Start.Closer) {
    if (byte - inside === 1 || byte - inside === 2) return tokens.addCloser(byte, at, at + 1);
    const closer = String.fromCharCode(byte);
    return reading.fail(`"${closer}" ${inside ? `does not close "${tokens.at(tokens.open)}"` : "closes nothing"}`, at);
  }
  if (STARTS[byte] === Start.String) return reading.fail("a string is never closed", at, endOfLine(reading.bytes, at));
  const space = wideSpaceAt(reading.bytes, at);
  return space > 0 ? at + space : readWord(reading, at);
}

function readWord(reading: Reading, at: number): number {
  const { tokens } = reading;
  const end = endOfWord(reading.bytes, at);
  if (end === at) return reading.fail("it has a control character, so it may not be text", at);
  tokens.marks[tokens.markCount++] = tokens.count;
  tokens.marks[tokens.markCount++] = tokens.open;
  const isPlain = reading.bytes.subarray(at, end).every((byte) => STARTS[byte] === Start.Word);
  return tokens.add(isPlain ? Kind.Word : Kind.UnusualWord, at, end);
}

function readSlash(reading: Reading, at: number): number {
  const { tokens } = reading;
  if (!expectsOperand(tokens, at)) return tokens.add(Byte.Slash, at, at + 1);
  const end = endOfRegExp(reading.bytes, at);
  if (end !== UNENDED) return tokens.add(Kind.RegExp, at, end);
  // In a script these may be variables.
  const lineEnd = endOfLine(reading.bytes, at);
  const mayDivide = /^(await|yield|of)$/.test(tokens.at(tokens.count - 1)) && (reading.allowance -= lineEnd - at) > 0;
  return mayDivide
    ? tokens.add(Byte.Slash, at, at + 1)
    : reading.fail("a regular expression is never closed", at, lineEnd);
}

function readTemplate(reading: Reading, at: number): number {
  const { tokens } = reading;
  const isFirst = reading.bytes[at] === Byte.Backtick;
  const end = endOfTemplateText(reading.bytes, at + 1, tokens.length);
  if (end === UNENDED) return reading.unclosed("a template", isFirst ? at : tokens.starts[tokens.open]!);
  if (reading.bytes[end - 1] === Byte.Backtick)
    return isFirst ? tokens.add(Kind.Template, at, end) : tokens.addCloser(Kind.TemplateTail, at, end);
  return isFirst ? tokens.addOpener(Kind.TemplateHead, at, end) : tokens.add(Kind.TemplateMiddle, at, end);
}

function readLess(reading: Reading, at: number): number {
  const { tokens } = reading;
  const next = reading.bytes[at + 1];
  if (next === Byte.Less) {
    if (hasText(reading, at, "<<<<<<<")) return reading.fail("it has the marks of a merge conflict", at);
    return tokens.add(Byte.Less, tokens.add(Byte.Less, at, at + 1), at + 2);
  }
  // A script may have HTML's comments.
  if (next === Byte.Bang && hasText(reading, at, "<!--")) return endOfLine(reading.bytes, at);
  // Nothing is compared with type arguments, so a ">" needs no look back.
  const mayBeJsx = reading.hasJsx && (tokens.kind(tokens.count - 1) === Byte.Greater || expectsOperand(tokens, at));
  if (!mayBeJsx) return tokens.add(Byte.Less, at, at + 1);
  reading.attempt(at);
  return readTag(reading, at);
}

function hasText(reading: Reading, at: number, text: string): boolean {
  return reading.bytes.toString("latin1", at, at + text.length) === text;
}

function readEnd(reading: Reading): number {
  const { tokens } = reading;
  const { open, length, count } = tokens;
  if (open !== NONE) {
    const what = tokens.kind(open) === Kind.TemplateHead ? "a template" : `"${tokens.at(open)}"`;
    return reading.unclosed(what, tokens.starts[open]!);
  }
  if (!needsMore(tokens, count - 1)) return length;
  return reading.fail("it ends in the middle of a statement", tokens.starts[count - 1]!, length);
}

/** Whether no script can end with this token. */
function needsMore(tokens: Tokens, last: number): boolean {
  const text = tokens.at(last);
  if (text === ")")
    return /^(if|for)$/.test(tokens.at(tokens.before(last))) && isCondition(tokens, tokens.partner(last));
  if (tokens.isMember(last)) return false;
  const before = tokens.isMember(last - 1) ? "" : tokens.at(last - 1);
  if (text === ".") return !/^\d/.test(before);
  if (text === "const") return before !== "as" && before !== "satisfies";
  if (text === "from" && (before === "*" || before === "}")) return !tokens.endsLine(last - 1);
  const lacksBody = tokens.isWord(last) && NEVER_BEFORE_LAST.has(before) && !tokens.endsLine(last - 1);
  return lacksBody || NEVER_LAST.has(text) || tokens.isArrow(last - 1);
}
