// The few shapes of expression that an import or a reference can have, read from tokens.
import { expectsOperand, REACH } from "../tokens/context.js";
import { Kind, NONE } from "../tokens/tokens.js";
import type { Tokens } from "../tokens/tokens.js";

/** From one token to another, both included. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** A chain of members, such as `(a as B)?.c["d"]`. */
export interface Chain extends Span {
  /** The names after the head, each with a "." before it. */
  readonly members: string;
  /** The "(" of the call that ends the chain, or `NONE`. */
  readonly call: number;
}

/** Follows the expression from `first` to `last` through its members, up to the first call. */
export function chainFrom(tokens: Tokens, first: number, last: number = first): Chain {
  let members = "";
  for (let steps = 0; steps < REACH; steps++) {
    const isOptional = tokens.at(last + 1) === "?" && tokens.at(last + 2) === ".";
    const next = last + (isOptional ? 3 : 1);
    const text = tokens.at(next);
    if (text === "(") return { first, last, members, call: next };
    if (isOptional ? tokens.isWord(next) : text === "." && tokens.isWord(next + 1)) {
      members += `.${tokens.at((last = isOptional ? next : next + 1))}`;
    } else if (text === "[" && tokens.partner(next) === next + 2 && isText(tokens, next + 1)) {
      members += `.${tokens.value(next + 1)}`;
      last = next + 2;
    } else if (text === "!" && tokens.at(next + 1) !== "=" && !tokens.endsLine(last)) {
      last = next;
    } else if (text === "<") {
      const greater = endOfTypeArguments(tokens, next);
      if (greater === NONE) break;
      last = greater;
    } else {
      const opener = text === ")" || text === "as" || text === "satisfies" ? groupAround(tokens, first, last) : NONE;
      if (opener === NONE) break;
      [first, last] = [opener, tokens.partner(opener)];
    }
  }
  return { first, last, members, call: NONE };
}

/** The "(" of parentheses that hold nothing but the expression and its type. */
function groupAround(tokens: Tokens, first: number, last: number): number {
  const isAsserted = tokens.at(first - 1) === ">" && tokens.at(first - 3) === "<";
  const opener = first - (isAsserted ? 4 : 1);
  if (tokens.at(opener) !== "(") return NONE;
  // JSX can't be called.
  const isGroup =
    expectsOperand(tokens, tokens.starts[opener]!, opener - 1) || tokens.kind(opener - 1) === Kind.ElementEnd;
  return isGroup && isOnlyType(tokens, last + 1, tokens.partner(opener)) ? opener : NONE;
}

/** Whether there is nothing from `from` up to `end` but `!`, `as Type` and `satisfies Type`. */
function isOnlyType(tokens: Tokens, from: number, end: number): boolean {
  while (from < end && tokens.at(from) === "!") from++;
  if (from < end && tokens.at(from) !== "as" && tokens.at(from) !== "satisfies") return false;
  for (let steps = 0; from < end && steps < REACH; from = tokens.after(from), steps++) {
    if (/^[+?]$/.test(tokens.at(from)) || (tokens.at(from) === "|" && tokens.at(from + 1) === "|")) return false;
  }
  return from >= end;
}

function endOfTypeArguments(tokens: Tokens, less: number): number {
  for (let index = less, depth = 0, steps = 0; steps < REACH; index = tokens.after(index), steps++) {
    const text = tokens.at(index);
    if (text === "<") depth++;
    else if (text === ">" && !tokens.isArrow(index - 1) && --depth === 0) return index;
    else if (text === ";" || text === "" || tokens.isCloser(index)) break;
  }
  return NONE;
}

/** The first `most` items in a pair of brackets: arguments, elements or properties. */
export function itemsIn(tokens: Tokens, opener: number, most: number = Infinity): Span[] {
  const items: Span[] = [];
  const closer = tokens.partner(opener);
  for (let first = opener + 1; first < closer && items.length < most;) {
    let next = first;
    while (next < closer && tokens.kinds[next] !== COMMA) next = tokens.after(next);
    if (next > first) items.push({ first, last: next - 1 });
    first = next + 1;
  }
  return items;
}

const COMMA = ",".charCodeAt(0);

export function isText(tokens: Tokens, index: number): boolean {
  return tokens.kind(index) === Kind.String || tokens.kind(index) === Kind.Template;
}

export function withoutParentheses(tokens: Tokens, { first, last }: Span): Span {
  while (first < last && tokens.at(first) === "(" && tokens.partner(first) === last)
    [first, last] = [first + 1, last - 1];
  return { first, last };
}

/** The expression inside parentheses, `as`, `satisfies` and `!`, if it is one token or one pair of brackets. */
export function soleToken(tokens: Tokens, { first, last }: Span): number {
  while (first < last) {
    if (tokens.at(first) === "<") first = endOfTypeArguments(tokens, first) + 1 || last + 1;
    if (first > last || !isOnlyType(tokens, tokens.after(first), last + 1)) return NONE;
    if (tokens.at(first) !== "(") break;
    [first, last] = [first + 1, tokens.partner(first) - 1];
  }
  return first;
}

/** The tokens of a text, or of the texts in an array. */
export function textsIn(tokens: Tokens, span: Span): number[] {
  const sole = soleToken(tokens, span);
  const items = tokens.at(sole) === "[" ? itemsIn(tokens, sole).map((item) => soleToken(tokens, item)) : [sole];
  return items.filter((item) => isText(tokens, item));
}

/** The value of the property `name`, if `span` is an object that has it. */
export function propertyOf(tokens: Tokens, span: Span | undefined, name: string): Span | undefined {
  if (!span || tokens.at(span.first) !== "{") return undefined;
  const found = itemsIn(tokens, span.first).find(
    ({ first }) => tokens.at(first) === name && tokens.at(first + 1) === ":",
  );
  return found && { first: found.first + 2, last: found.last };
}

/** "a.b.c" for a chain of plain names. */
export function dottedName(tokens: Tokens, span: Span | undefined): string | undefined {
  if (!span) return undefined;
  let head = span.first;
  while (tokens.at(head) === "(") head++;
  const chain = chainFrom(tokens, head);
  const isWhole = chain.call === NONE && isOnlyType(tokens, chain.last + 1, span.last + 1);
  return tokens.isWord(head) && isWhole ? tokens.at(head) + chain.members : undefined;
}

/** A template, or texts and values joined by "+", with a "*" for each computed part. Nothing unless it starts with text. */
export function patternOf(tokens: Tokens, span: Span): string | undefined {
  const { first, last } = withoutParentheses(tokens, span);
  let pattern = "";
  for (let start = first, end = first; start <= last; start = ++end) {
    for (; end <= last && tokens.at(end) !== "+"; end = tokens.after(end)) {
      // These bind less tightly, so the text is only one possibility.
      if (/^[?|&=]$/.test(tokens.at(end)) && tokens.at(end + 1) !== ".") return undefined;
    }
    if (!isOnlyType(tokens, tokens.after(start), end)) pattern += "*";
    else if (isText(tokens, start)) pattern += tokens.value(start);
    else pattern += tokens.kind(start) === Kind.TemplateHead ? templatePattern(tokens, start) : "*";
  }
  return pattern === "" || pattern.startsWith("*") ? undefined : pattern.replace(/\*+/g, "*");
}

function templatePattern(tokens: Tokens, head: number): string {
  const tail = tokens.partner(head);
  let pattern = tokens.value(head);
  for (let index = head + 1; index <= tail; index = tokens.after(index)) {
    if (index === tail || tokens.kind(index) === Kind.TemplateMiddle) pattern += `*${tokens.value(index)}`;
  }
  return pattern;
}
