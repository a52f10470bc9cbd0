import type { SyntaxFault } from "../source-scan.js";
import {
  Byte,
  endOfBlockComment,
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
import { readPlainTokens } from "./plain-tokens.js";
import type { WordFilter } from "./plain-tokens.js";
import { Kind, NONE, Tokens } from "./tokens.js";

/** The state before a "<" that may start JSX or type parameters. Only what follows tells `<T>(a)</T>` from `<T>(a) => a`. */
interface Attempt {
  readonly offset: number;
  readonly count: number;
  readonly open: number;
  readonly markCount: number;
  readonly commentCount: number;
}

const FAILED = -1;
const NEVER_LAST = setOf(
  "= . , : ? & | ~ < / * import export function class var new typeof extends instanceof in else if for while try",
);

const USUAL_SIZE = 256 * 1024;
let shared: Tokens | undefined;

/** The tokens are valid until the next call. After a fault they are incomplete. */
export function tokenize(script: Uint8Array, hasJsx: boolean, filter: WordFilter): Tokens | SyntaxFault {
  const tokens = script.length <= USUAL_SIZE ? (shared ??= new Tokens(USUAL_SIZE)) : new Tokens(script.length);
  tokens.load(script);
  return new Tokenizer(tokens, hasJsx, filter).run() ?? tokens;
}

/** Reads all that `readPlainTokens` leaves. Each method takes an offset and gives the next, or `FAILED`. */
class Tokenizer {
  readonly #tokens: Tokens;
  readonly #bytes: Buffer;
  readonly #hasJsx: boolean;
  readonly #filter: WordFilter;
  readonly #attempts: Attempt[] = [];
  /** How many bytes may still be read a second time. When it is used up, nothing doubtful is tried any more. */
  #allowance: number;
  #fault: SyntaxFault | undefined;
  #faultSeenAt = 0;

  constructor(tokens: Tokens, hasJsx: boolean, filter: WordFilter) {
    this.#tokens = tokens;
    this.#bytes = tokens.bytes;
    this.#hasJsx = hasJsx;
    this.#filter = filter;
    this.#allowance = 8 * tokens.length + 1_000_000;
  }

  run(): SyntaxFault | undefined {
    const tokens = this.#tokens;
    const isHashbang = this.#bytes[0] === Byte.Hash && this.#bytes[1] === Byte.Bang;
    for (let at = isHashbang ? endOfLine(this.#bytes, 0) : 0; ;) {
      const inside = tokens.kind(tokens.open);
      if (inside === Kind.Tag) at = this.#attributes(at);
      else if (inside === Kind.Element) at = this.#children(at);
      else if ((at = readPlainTokens(tokens, this.#filter, at)) < tokens.length) at = this.#code(at);
      else if ((at = this.#end()) !== FAILED) return undefined;

      if (at === FAILED && (at = this.#retreat()) === FAILED) return this.#fault;
    }
  }

  #fail(message: string, offset: number, seenAt = offset): number {
    this.#fault = { message, offset };
    this.#faultSeenAt = seenAt;
    return FAILED;
  }

  #unclosed(what: string, offset: number): number {
    return this.#fail(`${what} is never closed`, offset, this.#tokens.length);
  }

  /** Takes the latest doubtful "<" for a sign after all. */
  #retreat(): number {
    const attempt = this.#attempts.pop();
    const tokens = this.#tokens;
    // Type parameters don't reach the end of the file without a ">".
    if (!attempt || (this.#faultSeenAt >= tokens.length && tokens.kinds[attempt.count] === Kind.Tag)) return FAILED;
    const { offset, ...state } = attempt;
    Object.assign(tokens, state);
    this.#allowance -= this.#faultSeenAt - offset;
    if (this.#allowance < 0) this.#attempts.length = 0;
    return tokens.add(Byte.Less, offset, offset + 1);
  }

  #end(): number {
    const tokens = this.#tokens;
    const { open, length } = tokens;
    if (open !== NONE)
      return this.#unclosed(
        tokens.kind(open) === Kind.TemplateHead ? "a template" : `"${tokens.at(open)}"`,
        tokens.starts[open]!,
      );
    const last = tokens.count - 1;
    const lacksModule = tokens.at(last) === "from" && /^[*}]$/.test(tokens.at(last - 1)) && !tokens.endsLine(last - 1);
    const lacksBody = tokens.at(last) === ")" && /^(if|for)$/.test(tokens.at(tokens.before(last)));
    const isTorn = lacksBody
      ? isCondition(tokens, tokens.partner(last))
      : tokens.isArrow(last - 1) ||
        (NEVER_LAST.has(tokens.at(last)) && !tokens.isMember(last) && !this.#isNumber(last - 1));
    return isTorn || lacksModule
      ? this.#fail("it ends in the middle of a statement", tokens.starts[last]!, length)
      : length;
  }

  /** As in `1.`, which is whole. */
  #isNumber(index: number): boolean {
    return this.#tokens.at(index + 1) === "." && /^\d/.test(this.#tokens.at(index));
  }

  #code(at: number): number {
    const tokens = this.#tokens;
    const byte = this.#bytes[at]!;
    const inside = tokens.kind(tokens.open);
    if (byte === Byte.Slash) return this.#comment(at) ?? this.#slash(at);
    if (byte === Byte.Greater)
      return inside === Kind.TagArguments && this.#bytes[at - 1] !== Byte.Equals
        ? tokens.addCloser(byte, at, at + 1)
        : tokens.add(byte, at, at + 1);
    if (byte === Byte.Less) return inside === Kind.TagArguments ? tokens.addOpener(inside, at, at + 1) : this.#less(at);
    if (byte === Byte.Backtick || (byte === Byte.CloseBrace && inside === Kind.TemplateHead)) return this.#template(at);
    if (STARTS[byte] === Start.Closer) {
      if (byte - inside === 1 || byte - inside === 2) return tokens.addCloser(byte, at, at + 1);
      const closer = String.fromCharCode(byte);
      return this.#fail(`"${closer}" ${inside ? `does not close "${tokens.at(tokens.open)}"` : "closes nothing"}`, at);
    }
    if (STARTS[byte] === Start.String) return this.#fail("a string is never closed", at, endOfLine(this.#bytes, at));
    const space = wideSpaceAt(this.#bytes, at);
    return space > 0 ? at + space : this.#word(at);
  }

  #word(at: number): number {
    const tokens = this.#tokens;
    const end = endOfWord(this.#bytes, at);
    if (end === at) return this.#fail("it has a control character, so it may not be text", at);
    tokens.marks[tokens.markCount++] = tokens.count;
    tokens.marks[tokens.markCount++] = tokens.open;
    const isPlain = this.#bytes.subarray(at, end).every((byte) => STARTS[byte] === Start.Word);
    return tokens.add(isPlain ? Kind.Word : Kind.UnusualWord, at, end);
  }

  /** Nothing if the "/" starts none. */
  #comment(at: number): number | undefined {
    const next = this.#bytes[at + 1];
    if (next === Byte.Slash) return this.#tokens.addComment(at, endOfLine(this.#bytes, at));
    if (next !== Byte.Star) return undefined;
    const end = endOfBlockComment(this.#bytes, at, this.#tokens.length);
    return end === UNENDED ? this.#unclosed("a comment", at) : this.#tokens.addComment(at, end);
  }

  #slash(at: number): number {
    const tokens = this.#tokens;
    if (!expectsOperand(tokens, at)) return tokens.add(Byte.Slash, at, at + 1);
    const end = endOfRegExp(this.#bytes, at);
    if (end !== UNENDED) return tokens.add(Kind.RegExp, at, end);
    // In a script these may be variables.
    const lineEnd = endOfLine(this.#bytes, at);
    const mayDivide = /^(await|yield|of)$/.test(tokens.at(tokens.count - 1)) && (this.#allowance -= lineEnd - at) > 0;
    return mayDivide
      ? tokens.add(Byte.Slash, at, at + 1)
      : this.#fail("a regular expression is never closed", at, lineEnd);
  }

  #template(at: number): number {
    const tokens = this.#tokens;
    const isFirst = this.#bytes[at] === Byte.Backtick;
    const end = endOfTemplateText(this.#bytes, at + 1, tokens.length);
    if (end === UNENDED) return this.#unclosed("a template", isFirst ? at : tokens.starts[tokens.open]!);
    if (this.#bytes[end - 1] === Byte.Backtick)
      return isFirst ? tokens.add(Kind.Template, at, end) : tokens.addCloser(Kind.TemplateTail, at, end);
    return isFirst ? tokens.addOpener(Kind.TemplateHead, at, end) : tokens.add(Kind.TemplateMiddle, at, end);
  }

  #less(at: number): number {
    const tokens = this.#tokens;
    const next = this.#bytes[at + 1];
    if (next === Byte.Less) {
      if (this.#hasText(at, "<<<<<<<")) return this.#fail("it has the marks of a merge conflict", at);
      return tokens.add(Byte.Less, tokens.add(Byte.Less, at, at + 1), at + 2);
    }
    // A script may have HTML's comments.
    if (next === Byte.Bang && this.#hasText(at, "<!--")) return endOfLine(this.#bytes, at);
    // Nothing is compared with type arguments, so a ">" needs no look back.
    const mayBeJsx = this.#hasJsx && (tokens.kind(tokens.count - 1) === Byte.Greater || expectsOperand(tokens, at));
    if (!mayBeJsx) return tokens.add(Byte.Less, at, at + 1);
    const { count, open, markCount, commentCount } = tokens;
    if (this.#allowance >= 0) this.#attempts.push({ offset: at, count, open, markCount, commentCount });
    return this.#tag(at);
  }

  #hasText(at: number, text: string): boolean {
    return this.#bytes.toString("latin1", at, at + text.length) === text;
  }

  /** Passes over white space and comments. */
  #skip(at: number): number {
    for (const bytes = this.#bytes; at !== FAILED;) {
      const byte = bytes[at]!;
      let next: number | undefined;
      if (STARTS[byte] === Start.Space) next = at + 1;
      else if (byte === Byte.Slash) next = this.#comment(at);
      else if (byte >= Byte.Wide) next = at + wideSpaceAt(bytes, at);
      if (next === undefined || next === at) break;
      at = next;
    }
    return at;
  }

  #name(at: number): number {
    const bytes = this.#bytes;
    for (;;) {
      at = endOfWord(bytes, at);
      if (bytes[at] !== Byte.Minus && bytes[at] !== Byte.Dot && bytes[at] !== Byte.Colon) return at;
      at++;
    }
  }

  #tag(less: number): number {
    let at = this.#skip(this.#tokens.addOpener(Kind.Tag, less, less + 1));
    if (at !== FAILED) at = this.#skip(this.#name(at));
    return at !== FAILED && this.#bytes[at] === Byte.Less ? this.#tokens.addOpener(Kind.TagArguments, at, at + 1) : at;
  }

  #attributes(at: number): number {
    const tokens = this.#tokens;
    const bytes = this.#bytes;
    for (let isValue = false; (at = this.#skip(at)) !== FAILED;) {
      const byte = bytes[at]!;
      if (at >= tokens.length) return this.#unclosed("a JSX tag", tokens.starts[tokens.open]!);
      if (byte === Byte.OpenBrace) return tokens.addOpener(byte, at, at + 1);
      if (byte === Byte.Less && isValue) return this.#tag(at);
      if (byte === Byte.Slash) return this.#closeElement(at, this.#skip(at + 1));
      if (byte === Byte.Greater && !isValue) return this.#openElement(at + 1);

      let end: number;
      if (STARTS[byte] === Start.String) {
        // It has no escapes, and may have line breaks.
        for (end = at + 1; end < tokens.length && bytes[end] !== byte;) end++;
        end++;
      } else end = byte === Byte.Equals ? at + 1 : this.#name(at);
      if (end === at) return this.#fail(`a JSX tag has a stray "${String.fromCharCode(byte)}"`, at);
      isValue = byte === Byte.Equals;
      at = end;
    }
    return FAILED;
  }

  #isAttempted(element: number): boolean {
    return this.#attempts.length > 0 && this.#attempts[this.#attempts.length - 1]!.count === element;
  }

  #openElement(at: number): number {
    const { kinds, open } = this.#tokens;
    kinds[open] = Kind.Element;
    let next = at;
    while (STARTS[this.#bytes[next]!] === Start.Space) next++;
    // Parameters follow type parameters, maybe after a comment. Anything else settles that this is JSX.
    const mayBeParameters = this.#bytes[next] === Byte.OpenParenthesis || this.#bytes[next] === Byte.Slash;
    if (!mayBeParameters && this.#isAttempted(open)) this.#attempts.pop();
    return at;
  }

  #closeElement(start: number, greater: number): number {
    const tokens = this.#tokens;
    if (greater === FAILED) return FAILED;
    if (greater >= tokens.length) return this.#unclosed("a JSX tag", start);
    if (this.#bytes[greater] !== Byte.Greater) return this.#fail('a JSX tag lacks its ">"', greater);
    if (this.#isAttempted(tokens.open)) this.#attempts.pop();
    tokens.kinds[tokens.open] = Kind.Element;
    return tokens.addCloser(Kind.ElementEnd, start, greater + 1);
  }

  #children(at: number): number {
    const tokens = this.#tokens;
    const bytes = this.#bytes;
    for (; at < tokens.length; at++) {
      const byte = bytes[at];
      if (byte === Byte.OpenBrace) return tokens.addOpener(byte, at, at + 1);
      if (byte === Byte.Less) return this.#childTag(at);
      // JSX forbids both in text. Babel lets them pass, so they only count against an element that is in doubt.
      const isCode = byte === Byte.CloseBrace || (byte === Byte.Greater && bytes[at - 1] === Byte.Equals);
      if (isCode && this.#attempts.length > 0) return this.#fail("JSX text has code in it", at);
    }
    return this.#unclosed("a JSX element", tokens.starts[tokens.open]!);
  }

  #childTag(less: number): number {
    const { commentCount } = this.#tokens;
    let at = this.#skip(less + 1);
    if (at === FAILED) return FAILED;
    if (this.#bytes[at] !== Byte.Slash) {
      this.#tokens.commentCount = commentCount;
      return this.#tag(less);
    }
    // A name may have spaces around its dots.
    at = this.#skip(at + 1);
    for (let end; at !== FAILED && (end = this.#name(at)) > at;) at = this.#skip(end);
    return this.#closeElement(less, at);
  }
}
