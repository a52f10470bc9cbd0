// JSX. An element leaves a token at each end, and those of the code in its braces. Names and text leave none.
import { Byte, endOfWord, Start, STARTS, wideSpaceAt } from "./characters.js";
import { FAILED } from "./reading.js";
import type { Reading } from "./reading.js";
import { Kind } from "./tokens.js";

export function readTag(reading: Reading, less: number): number {
  let at = skipGap(reading, reading.tokens.addOpener(Kind.Tag, less, less + 1));
  if (at !== FAILED) at = skipGap(reading, endOfName(reading, at));
  return at !== FAILED && reading.bytes[at] === Byte.Less
    ? reading.tokens.addOpener(Kind.TagArguments, at, at + 1)
    : at;
}

export function readAttributes(reading: Reading, at: number): number {
  const { tokens, bytes } = reading;
  for (let isValue = false; (at = skipGap(reading, at)) !== FAILED;) {
    const byte = bytes[at]!;
    if (at >= tokens.length) return reading.unclosed("a JSX tag", tokens.starts[tokens.open]!);
    if (byte === Byte.OpenBrace) return tokens.addOpener(byte, at, at + 1);
    if (byte === Byte.Less && isValue) return readTag(reading, at);
    if (byte === Byte.Slash) return closeElement(reading, at, skipGap(reading, at + 1));
    if (byte === Byte.Greater && !isValue) return openElement(reading, at + 1);

    let end: number;
    if (STARTS[byte] === Start.String) {
      // It has no escapes, and may have line breaks.
      for (end = at + 1; end < tokens.length && bytes[end] !== byte;) end++;
      end++;
    } else end = byte === Byte.Equals ? at + 1 : endOfName(reading, at);
    if (end === at) return reading.fail(`a JSX tag has a stray "${String.fromCharCode(byte)}"`, at);
    isValue = byte === Byte.Equals;
    at = end;
  }
  return FAILED;
}

export function readChildren(reading: Reading, at: number): number {
  const { tokens, bytes } = reading;
  for (; at < tokens.length; at++) {
    const byte = bytes[at];
    if (byte === Byte.OpenBrace) return tokens.addOpener(byte, at, at + 1);
    if (byte === Byte.Less) return readChildTag(reading, at);
    // JSX forbids both in text. Babel lets them pass, so they only count against an element that is in doubt.
    const isCode = byte === Byte.CloseBrace || (byte === Byte.Greater && bytes[at - 1] === Byte.Equals);
    if (isCode && reading.isInDoubt) return reading.fail("JSX text has code in it", at);
  }
  return reading.unclosed("a JSX element", tokens.starts[tokens.open]!);
}

function openElement(reading: Reading, at: number): number {
  const { kinds, open } = reading.tokens;
  kinds[open] = Kind.Element;
  let next = at;
  while (STARTS[reading.bytes[next]!] === Start.Space) next++;
  // Parameters follow type parameters, maybe after a comment. Anything else settles that this is JSX.
  const mayBeParameters = reading.bytes[next] === Byte.OpenParenthesis || reading.bytes[next] === Byte.Slash;
  if (!mayBeParameters) reading.confirm();
  return at;
}

function closeElement(reading: Reading, start: number, greater: number): number {
  const { tokens } = reading;
  if (greater === FAILED) return FAILED;
  if (greater >= tokens.length) return reading.unclosed("a JSX tag", start);
  if (reading.bytes[greater] !== Byte.Greater) return reading.fail('a JSX tag lacks its ">"', greater);
  reading.confirm();
  tokens.kinds[tokens.open] = Kind.Element;
  return tokens.addCloser(Kind.ElementEnd, start, greater + 1);
}

function readChildTag(reading: Reading, less: number): number {
  const { commentCount } = reading.tokens;
  let at = skipGap(reading, less + 1);
  if (at === FAILED) return FAILED;
  if (reading.bytes[at] !== Byte.Slash) {
    reading.tokens.commentCount = commentCount;
    return readTag(reading, less);
  }
  // A name may have spaces around its dots.
  at = skipGap(reading, at + 1);
  for (let end; at !== FAILED && (end = endOfName(reading, at)) > at;) at = skipGap(reading, end);
  return closeElement(reading, less, at);
}

/** Passes over white space and comments. */
function skipGap(reading: Reading, at: number): number {
  for (const bytes = reading.bytes; at !== FAILED;) {
    const byte = bytes[at]!;
    let next: number | undefined;
    if (STARTS[byte] === Start.Space) next = at + 1;
    else if (byte === Byte.Slash) next = reading.comment(at);
    else if (byte >= Byte.Wide) next = at + wideSpaceAt(bytes, at);
    if (next === undefined || next === at) break;
    at = next;
  }
  return at;
}

function endOfName(reading: Reading, at: number): number {
  const { bytes } = reading;
  for (;;) {
    at = endOfWord(bytes, at);
    if (bytes[at] !== Byte.Minus && bytes[at] !== Byte.Dot && bytes[at] !== Byte.Colon) return at;
    at++;
  }
}
