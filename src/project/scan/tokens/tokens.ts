import { Byte, isLineEnd, PADDING, unescaped } from "./characters.js";

/** A sign or a bracket has its byte as its kind. An operator of several characters is as many tokens. */
export const enum Kind {
  Word = 128,
  /** A word with an escape, or with a letter beyond ASCII. */
  UnusualWord,
  String,
  RegExp,
  /** One with nothing to fill in. */
  Template,
  TemplateHead,
  TemplateMiddle,
  TemplateTail,
  /** The "<" of a JSX element, while its attributes are read. */
  Tag,
  /** The same, from then on. */
  Element,
  ElementEnd,
  /** The "<" of a tag's type arguments, or one inside them. */
  TagArguments,
}

/** What `at` gives for each kind but the words. */
const SPELLINGS = [
  ...Array.from({ length: Kind.Word }, (_, byte) => String.fromCharCode(byte)),
  ...["", "", '""', "/./", "``", "`${", "}${", "}`", "<>", "<>", "</>", "<"],
];

export const NONE = -1;

/** Words that were asked for before, so that looking at one seldom makes a string. */
const recentWords: string[] = new Array<string>(1024).fill("");

/** The tokens of one script, in flat arrays that the next script uses again. All offsets count bytes. */
export class Tokens {
  /** The script, followed by `PADDING`. */
  readonly bytes: Buffer;
  length = 0;
  count = 0;
  readonly kinds: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Of a bracket, template or element: its other end. While it is still open: the open one around it. */
  readonly partners: Int32Array;
  /** The innermost token that is still open. */
  open = NONE;
  /** Pairs: a word that may be one of those that were asked for, and the bracket around it. */
  readonly marks: Int32Array;
  markCount = 0;
  /** Pairs: the start and the end of a comment. */
  readonly comments: Int32Array;
  commentCount = 0;

  /** A token has at least one byte, so nothing has to grow. The system provides only the pages that are written. */
  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafeSlow(capacity + PADDING.length);
    this.kinds = new Uint8Array(capacity + 1);
    this.starts = new Int32Array(capacity + 1);
    this.ends = new Int32Array(capacity + 1);
    this.partners = new Int32Array(capacity + 1);
    this.marks = new Int32Array(2 * capacity + 2);
    this.comments = new Int32Array(capacity + 2);
  }

  load(script: Uint8Array): void {
    this.bytes.set(script);
    this.bytes.set(PADDING, (this.length = script.length));
    this.count = this.markCount = this.commentCount = 0;
    this.open = NONE;
  }

  add(kind: number, start: number, end: number): number {
    const index = this.count++;
    this.kinds[index] = kind;
    this.starts[index] = start;
    this.ends[index] = end;
    return end;
  }

  addOpener(kind: number, start: number, end: number): number {
    this.partners[this.count] = this.open;
    this.open = this.count;
    return this.add(kind, start, end);
  }

  addCloser(kind: number, start: number, end: number): number {
    const { open, partners } = this;
    this.open = partners[open]!;
    partners[open] = this.count;
    partners[this.count] = open;
    return this.add(kind, start, end);
  }

  addComment(start: number, end: number): number {
    this.comments[this.commentCount++] = start;
    return (this.comments[this.commentCount++] = end);
  }

  /** 0 before the first token and after the last. */
  kind(index: number): number {
    return index >= 0 && index < this.count ? this.kinds[index]! : 0;
  }

  /** A word or a sign as it is written, an outline such as `""` for other tokens, and "" beyond either end. */
  at(index: number): string {
    if (index < 0 || index >= this.count) return "";
    const kind = this.kinds[index]!;
    if (kind === Kind.Word) return this.#word(this.starts[index]!, this.ends[index]!);
    return kind === Kind.UnusualWord ? unescaped(this.text(index, index)) : SPELLINGS[kind]!;
  }

  #word(start: number, end: number): string {
    const { bytes } = this;
    const length = end - start;
    const slot = (bytes[start]! * 61 + bytes[end - 1]! * 7 + bytes[start + (length >> 1)]! * 19 + length) & 1023;
    const known = recentWords[slot]!;
    let same = known.length === length ? 0 : length + 1;
    while (same < length && known.charCodeAt(same) === bytes[start + same]) same++;
    return same === length ? known : (recentWords[slot] = bytes.toString("latin1", start, end));
  }

  isWord(index: number): boolean {
    return (this.kind(index) | 1) === Kind.UnusualWord;
  }

  /** Whether it follows a "." that is no part of a "...". */
  isMember(index: number): boolean {
    return this.kind(index - 1) === Byte.Dot && this.kind(index - 2) !== Byte.Dot;
  }

  isOpener(index: number): boolean {
    const kind = this.kind(index);
    return (
      kind === Byte.OpenParenthesis ||
      kind === Byte.OpenBracket ||
      kind === Byte.OpenBrace ||
      kind === Kind.TemplateHead ||
      kind === Kind.Element
    );
  }

  isCloser(index: number): boolean {
    const kind = this.kind(index);
    return (
      kind === Byte.CloseParenthesis ||
      kind === Byte.CloseBracket ||
      kind === Byte.CloseBrace ||
      kind === Kind.TemplateTail ||
      kind === Kind.ElementEnd
    );
  }

  /** Whether `index` is the "=" of "=>". */
  isArrow(index: number): boolean {
    return this.kind(index) === Byte.Equals && this.kind(index + 1) === Byte.Greater;
  }

  partner(index: number): number {
    return this.partners[index]!;
  }

  /** The next token, passing over all that `index` opens. */
  after(index: number): number {
    return (this.isOpener(index) ? this.partners[index]! : index) + 1;
  }

  /** The token before, passing over all that `index` closes. */
  before(index: number): number {
    return (this.isCloser(index) ? this.partners[index]! : index) - 1;
  }

  /** Whether a line ends between the token and `offset`, which is by default the start of the next. */
  endsLine(index: number, offset: number = this.starts[index + 1]!): boolean {
    for (let at = this.ends[index]!; at < offset; at++) if (isLineEnd(this.bytes, at)) return true;
    return false;
  }

  text(first: number, last: number): string {
    return this.bytes.toString("utf8", this.starts[first], this.ends[last]);
  }

  /** The value of a string, or the fixed text of a template or of one of its parts. */
  value(index: number): string {
    const kind = this.kinds[index];
    const tail = kind === Kind.TemplateHead || kind === Kind.TemplateMiddle ? 2 : 1;
    return unescaped(this.bytes.toString("utf8", this.starts[index]! + 1, this.ends[index]! - tail));
  }
}
