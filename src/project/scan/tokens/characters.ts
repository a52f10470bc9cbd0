// Where a word, string, comment or regular expression ends, in UTF-8. The bytes must be followed by `PADDING`,
// which stops every loop here without a test of the length.

export const PADDING = Buffer.from("\n\n\0\0\0\0");

export const enum Byte {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Bang = 33,
  Quote = 34,
  Hash = 35,
  Dollar = 36,
  Apostrophe = 39,
  OpenParenthesis = 40,
  CloseParenthesis = 41,
  Star = 42,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Colon = 58,
  Less = 60,
  Equals = 61,
  Greater = 62,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Backtick = 96,
  OpenBrace = 123,
  CloseBrace = 125,
  /** Every byte of a character beyond ASCII is at least this. */
  Wide = 128,
  /** U+2028 and U+2029, which end a line, start with this. */
  SeparatorLead = 0xe2,
}

/** What a byte can start. `Other` needs a closer look. */
export const enum Start {
  Other,
  Space,
  Word,
  Sign,
  Opener,
  Closer,
  String,
}

export const STARTS = new Uint8Array(256);
for (const [start, characters] of [
  [Start.Space, " \t\n\r\v\f"],
  [Start.Word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$#"],
  [Start.Sign, "!%&*+,-.:;=?@^|~"],
  [Start.Opener, "([{"],
  [Start.Closer, ")]}"],
  [Start.String, `"'`],
] as const) {
  for (let index = 0; index < characters.length; index++) STARTS[characters.charCodeAt(index)] = start;
}

/** Each of the functions below gives the offset after the thing, or this if it has no end. */
export const UNENDED = -1;

function isLineSeparator(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === Byte.SeparatorLead && bytes[at + 1] === 0x80 && (bytes[at + 2]! | 1) === 0xa9;
}

export function isLineEnd(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === Byte.LineFeed || bytes[at] === Byte.Return || isLineSeparator(bytes, at);
}

/** How many bytes the character at `at` has, if it is white space beyond ASCII; else 0. */
export function wideSpaceAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  if (lead === 0xc2) return bytes[at + 1] === 0xa0 || bytes[at + 1] === 0x85 ? 2 : 0;
  if (lead >> 4 !== 0xe) return 0;
  const code = ((lead & 15) << 12) | ((bytes[at + 1]! & 63) << 6) | (bytes[at + 2]! & 63);
  return /[\s\u200b]/.test(String.fromCharCode(code)) ? 3 : 0;
}

/** For any word, also one with escapes or letters beyond ASCII. */
export function endOfWord(bytes: Uint8Array, at: number): number {
  for (;;) {
    const byte = bytes[at]!;
    if (STARTS[byte] === Start.Word || (byte >= Byte.Wide && wideSpaceAt(bytes, at) === 0)) at++;
    else if (byte !== Byte.Backslash) return at;
    else if (bytes[++at] === "u".charCodeAt(0) && bytes[at + 1] === Byte.OpenBrace) {
      for (at += 2; STARTS[bytes[at]!] === Start.Word;) at++;
      if (bytes[at] === Byte.CloseBrace) at++;
    }
  }
}

export function endOfString(bytes: Uint8Array, at: number): number {
  const quote = bytes[at]!;
  for (;;) {
    const byte = bytes[++at]!;
    if (byte === quote) return at + 1;
    if (byte === Byte.Backslash) {
      if (bytes[++at] === Byte.Return && bytes[at + 1] === Byte.LineFeed) at++;
    } else if (byte <= Byte.Return && (byte === Byte.LineFeed || byte === Byte.Return)) return UNENDED;
  }
}

/** From inside a template to after its backtick, or after the next "${". */
export function endOfTemplateText(bytes: Uint8Array, at: number, length: number): number {
  while (at < length) {
    const byte = bytes[at++];
    if (byte === Byte.Backtick) return at;
    if (byte === Byte.Backslash) at++;
    else if (byte === Byte.Dollar && bytes[at] === Byte.OpenBrace) return at + 1;
  }
  return UNENDED;
}

/** Gives the offset of the line's end. */
export function endOfLine(bytes: Uint8Array, at: number): number {
  for (; ; at++) {
    const byte = bytes[at]!;
    if ((byte <= Byte.Return || byte >= Byte.SeparatorLead) && isLineEnd(bytes, at)) return at;
  }
}

export function endOfBlockComment(bytes: Uint8Array, at: number, length: number): number {
  for (at += 3; at < length; at++) {
    if (bytes[at] === Byte.Slash && bytes[at - 1] === Byte.Star) return at + 1;
  }
  return UNENDED;
}

export function endOfRegExp(bytes: Uint8Array, at: number): number {
  for (let inClass = false; !isLineEnd(bytes, ++at);) {
    const byte = bytes[at];
    if (byte === Byte.Backslash && !isLineEnd(bytes, at + 1)) at++;
    else if (byte === Byte.OpenBracket) inClass = true;
    else if (byte === Byte.CloseBracket) inClass = false;
    else if (byte === Byte.Slash && !inClass) return endOfWord(bytes, at + 1);
  }
  return UNENDED;
}

const ESCAPE = /\\(?:u\{([\da-f]+)\}|u([\da-f]{4})|x([\da-f]{2})|([0-3][0-7]{0,2}|[4-7][0-7]?)|(\r\n|[^]))/gi;
const ESCAPED: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The value of the text of a string or a word. */
export function unescaped(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (whole, braced?: string, four?: string, two?: string, octal?: string, other?: string) => {
    if (other !== undefined) return /[\r\n\u2028\u2029]/.test(other) ? "" : (ESCAPED[other] ?? other);
    const code = octal === undefined ? parseInt((braced ?? four ?? two)!, 16) : parseInt(octal, 8);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}
