import type { ImportForm, ReferenceKind, ScannedImport } from "../source-scan.js";
import type { Tokens } from "../tokens/tokens.js";
import { isText, patternOf, soleToken, withoutParentheses } from "./expressions.js";
import type { Span } from "./expressions.js";

export type Draft = { -readonly [Key in keyof ScannedImport]: ScannedImport[Key] };

const LONGEST_EXPRESSION = 60;

/** What has been found in one script so far, at offsets that count bytes. */
export class Found {
  readonly imports: Draft[] = [];
  readonly references: Draft[] = [];
  /** The latest stretch of code that is only declared, so that its imports are of types. */
  #ambient: Span;

  constructor(
    readonly tokens: Tokens,
    isDeclarationFile: boolean,
  ) {
    this.#ambient = { first: 0, last: isDeclarationFile ? tokens.count : -1 };
  }

  enterAmbient(opener: number): void {
    if (opener > this.#ambient.last) this.#ambient = { first: opener, last: this.tokens.partner(opener) };
  }

  /** `text` is the token of the specifier. */
  addImport(statement: number, text: number, form: ImportForm): void {
    const { tokens } = this;
    this.imports.push({
      specifier: tokens.value(text),
      form: statement < this.#ambient.last && statement >= this.#ambient.first ? "types" : form,
      start: tokens.starts[text]!,
      end: tokens.ends[text]!,
      statement: tokens.starts[statement]!,
    });
  }

  /** An import whose specifier is an argument, which may be computed. */
  addCall(statement: number, argument: Span, form: ImportForm): void {
    const { tokens } = this;
    const sole = soleToken(tokens, argument);
    if (isText(tokens, sole)) return this.addImport(statement, sole, form);

    const span = withoutParentheses(tokens, argument);
    const { start, end } = this.#placeOf(statement, span);
    // A character has at most four bytes.
    const written = tokens.bytes.toString("utf8", start, Math.min(end, start + 4 * LONGEST_EXPRESSION));
    const specifier = written.slice(0, LONGEST_EXPRESSION);
    this.imports.push({ specifier, form: "computed", ...this.#placeOf(statement, span) });
    this.addArgument(statement, span, "fixed-start", form);
  }

  /** A reference by an argument. If that is computed, its fixed start is the reference. */
  addArgument(statement: number, argument: Span | undefined, via: ReferenceKind, form: ImportForm = "import"): void {
    if (!argument) return;
    const { tokens } = this;
    const sole = soleToken(tokens, argument);
    if (isText(tokens, sole)) return void this.addReference(statement, sole, via, form);
    const pattern = via === "builtin" ? undefined : patternOf(tokens, argument);
    if (pattern === undefined) return;
    const kind = pattern.includes("*") || via === "fixed-start" ? "fixed-start" : via;
    // To a URL, "a/b" is as relative as "./a/b".
    const specifier = via === "url" && !/^[./]|^[\w+.-]+:/.test(pattern) ? `./${pattern}` : pattern;
    this.references.push({ specifier, form, ...this.#placeOf(statement, argument), via: kind });
  }

  addReference(statement: number, text: number, via: ReferenceKind, form: ImportForm = "import"): Draft {
    const place = this.#placeOf(statement, { first: text, last: text });
    const reference: Draft = { specifier: this.tokens.value(text), form, ...place, via };
    this.references.push(reference);
    return reference;
  }

  #placeOf(statement: number, { first, last }: Span): Pick<Draft, "start" | "end" | "statement"> {
    const { starts, ends } = this.tokens;
    return { start: starts[first]!, end: ends[last]!, statement: starts[statement]! };
  }
}
