import { Byte, endOfString, Start, STARTS, UNENDED } from "./characters.js";
import { Kind, NONE } from "./tokens.js";
import type { Tokens } from "./tokens.js";

/** Says at a glance that a word is none of those that matter. Now and then it lets another word through. */
export type WordFilter = Uint8Array;

function slotOf(first: number, last: number, length: number): number {
  return ((first << 7) ^ (last << 3) ^ (length * 37)) & 0x3fff;
}

export function filterFor(words: Iterable<string>): WordFilter {
  const filter = new Uint8Array(0x4000);
  for (const word of words) filter[slotOf(word.charCodeAt(0), word.charCodeAt(word.length - 1), word.length)] = 1;
  return filter;
}

/**
 * Reads words, signs, strings and brackets, and gives the offset of the first thing that takes more thought.
 * Nearly all the time of a scan is spent here. The loop is kept small so that V8 optimises it early, and only once.
 */
export function readPlainTokens(tokens: Tokens, filter: WordFilter, from: number): number {
  const { bytes, kinds, starts, ends, partners, marks } = tokens;
  const classes = STARTS;
  let { count, open, markCount } = tokens;
  let at = from;
  for (;;) {
    let byte = bytes[at]!;
    while (byte === Byte.Space) byte = bytes[++at]!;
    const start = classes[byte]!;
    let end = at + 1;
    if (start === Start.Word) {
      let next = bytes[end]!;
      while (classes[next] === Start.Word) next = bytes[++end]!;
      if (next >= Byte.Wide || next === Byte.Backslash) break;
      if (filter[slotOf(byte, bytes[end - 1]!, end - at)] === 1) {
        marks[markCount++] = count;
        marks[markCount++] = open;
      }
      byte = Kind.Word;
    } else if (start === Start.Space) {
      at = end;
      continue;
    } else if (start === Start.Opener) {
      partners[count] = open;
      open = count;
    } else if (start === Start.Closer) {
      // An opening bracket's byte is one or two below that of its closing one.
      if (open === NONE || (byte - kinds[open]! - 1) >>> 1 !== 0) break;
      const outer = partners[open]!;
      // After this bracket JSX goes on.
      if (outer !== NONE && kinds[outer]! >= Kind.Tag) break;
      partners[open] = count;
      partners[count] = open;
      open = outer;
    } else if (start === Start.String) {
      end = endOfString(bytes, at);
      if (end === UNENDED) break;
      byte = Kind.String;
    } else if (start === Start.Other) {
      break;
    }
    kinds[count] = byte;
    starts[count] = at;
    ends[count++] = at = end;
  }
  tokens.count = count;
  tokens.open = open;
  tokens.markCount = markCount;
  return at;
}
