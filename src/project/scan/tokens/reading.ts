import type { SyntaxFault } from "../source-scan.js";
import { Byte, endOfBlockComment, endOfLine, UNENDED } from "./characters.js";
import { Kind } from "./tokens.js";
import type { Tokens } from "./tokens.js";

/** The state before a "<" that may start JSX or type parameters. Only what follows tells `<T>(a)</T>` from `<T>(a) => a`. */
interface Attempt {
  readonly offset: number;
  readonly count: number;
  readonly open: number;
  readonly markCount: number;
  readonly commentCount: number;
}

/** Each step of the tokenizer takes an offset and gives the next, or this. */
export const FAILED = -1;

/** The tokenizer's way through one script: what went wrong, and where it can try again. */
export class Reading {
  readonly tokens: Tokens;
  readonly bytes: Buffer;
  readonly hasJsx: boolean;
  /** How many bytes may still be read a second time. When it is used up, nothing doubtful is tried any more. */
  allowance: number;
  fault: SyntaxFault | undefined;
  #faultSeenAt = 0;
  readonly #attempts: Attempt[] = [];

  constructor(tokens: Tokens, hasJsx: boolean) {
    this.tokens = tokens;
    this.bytes = tokens.bytes;
    this.hasJsx = hasJsx;
    this.allowance = 8 * tokens.length + 1_000_000;
  }

  fail(message: string, offset: number, seenAt = offset): number {
    this.fault = { message, offset };
    this.#faultSeenAt = seenAt;
    return FAILED;
  }

  unclosed(what: string, offset: number): number {
    return this.fail(`${what} is never closed`, offset, this.tokens.length);
  }

  /** Nothing if the "/" starts none. */
  comment(at: number): number | undefined {
    const next = this.bytes[at + 1];
    if (next === Byte.Slash) return this.tokens.addComment(at, endOfLine(this.bytes, at));
    if (next !== Byte.Star) return undefined;
    const end = endOfBlockComment(this.bytes, at, this.tokens.length);
    return end === UNENDED ? this.unclosed("a comment", at) : this.tokens.addComment(at, end);
  }

  /** The "<" at `offset` is about to be read as JSX. */
  attempt(offset: number): void {
    const { count, open, markCount, commentCount } = this.tokens;
    if (this.allowance >= 0) this.#attempts.push({ offset, count, open, markCount, commentCount });
  }

  get isInDoubt(): boolean {
    return this.#attempts.length > 0;
  }

  /** The open element has turned out to be one. */
  confirm(): void {
    if (this.isInDoubt && this.#attempts[this.#attempts.length - 1]!.count === this.tokens.open) this.#attempts.pop();
  }

  /** Takes the latest doubtful "<" for a sign after all. */
  retreat(): number {
    const attempt = this.#attempts.pop();
    const tokens = this.tokens;
    // Type parameters don't reach the end of the file without a ">".
    if (!attempt || (this.#faultSeenAt >= tokens.length && tokens.kinds[attempt.count] === Kind.Tag)) return FAILED;
    const { offset, ...state } = attempt;
    Object.assign(tokens, state);
    this.allowance -= this.#faultSeenAt - offset;
    if (this.allowance < 0) this.#attempts.length = 0;
    return tokens.add(Byte.Less, offset, offset + 1);
  }
}
