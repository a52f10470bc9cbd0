// Tells Node's `require`, under whatever name `createRequire` gave it, from a function that only has the name.
import { endsOperand, isCondition, REACH } from "../tokens/context.js";
import { NONE } from "../tokens/tokens.js";
import type { Tokens } from "../tokens/tokens.js";
import { chainFrom, dottedName, itemsIn } from "./expressions.js";
import type { Chain, Span } from "./expressions.js";

/** Where `require` is the program's own, if the word at `name` declares it so. `around` is the bracket that it stands in. */
export function scopeOfOwnRequire(tokens: Tokens, name: number, around: number): Span | undefined {
  const before = tokens.at(name - 1);
  const isDeclared = before === "function" || (before === "*" && tokens.at(name - 2) === "function");
  const isVariable = /^(const|let|var|,)$/.test(before) && tokens.at(name + 1) === "=";
  if (
    isDeclared ? startsStatement(tokens, name) : isVariable && tokens.at(around) !== "(" && isFunction(tokens, name + 2)
  )
    return around === NONE ? { first: 0, last: tokens.count } : { first: around, last: tokens.partner(around) };

  if (tokens.isArrow(name + 1)) return { first: name, last: endOfArrowBody(tokens, name + 3) };
  const isParameter = tokens.at(around) === "(" && /^[(,]$/.test(before) && /^[),:?]$/.test(tokens.at(name + 1));
  const last = isParameter && !isCondition(tokens, around) ? endOfFunction(tokens, around) : NONE;
  return last === NONE ? undefined : { first: around, last };
}

function startsStatement(tokens: Tokens, name: number): boolean {
  let first = name;
  while (/^(function|\*|async)$/.test(tokens.at(first - 1)) && first > name - 3) first--;
  return /^([;{}]|export|declare|)$/.test(tokens.at(first - 1)) || endsOperand(tokens, first - 1);
}

function isFunction(tokens: Tokens, first: number): boolean {
  if (tokens.at(first) === "async") first++;
  if (tokens.at(first) === "function") return true;
  return tokens.at(first) === "(" ? arrowOrBodyAfter(tokens, first) !== NONE : tokens.isArrow(first + 1);
}

/** The "=>" or "{" after parameters and their return type; `NONE` if the "(" starts no parameters. */
function arrowOrBodyAfter(tokens: Tokens, opener: number): number {
  const next = tokens.partner(opener) + 1;
  if (tokens.isArrow(next) || tokens.at(next) === "{") return next;
  for (
    let index = next + 1, steps = 0;
    tokens.at(next) === ":" && steps < REACH;
    index = tokens.after(index), steps++
  ) {
    const text = tokens.at(index);
    if (tokens.isArrow(index) || (text === "{" && !/^[:<|&,]$/.test(tokens.at(index - 1)))) return index;
    if (text === ";" || text === "" || text === "=" || tokens.isCloser(index)) break;
  }
  return NONE;
}

function endOfFunction(tokens: Tokens, parameters: number): number {
  if (tokens.at(parameters - 1) === "switch") return NONE;
  const next = arrowOrBodyAfter(tokens, parameters);
  if (next === NONE) return NONE;
  return tokens.isArrow(next) ? endOfArrowBody(tokens, next + 2) : tokens.partner(next);
}

function endOfArrowBody(tokens: Tokens, first: number): number {
  if (tokens.at(first) === "{") return tokens.partner(first);
  let index = first;
  for (let steps = 0; steps < REACH; index = tokens.after(index), steps++) {
    const startsStatement = tokens.isWord(index) && tokens.endsLine(index - 1) && endsOperand(tokens, index - 1);
    if (/^[,;]?$/.test(tokens.at(index)) || tokens.isCloser(index) || startsStatement) break;
  }
  return index - 1;
}

/** The calls of every `require` that `createRequire` has made for this file. `uses` are the tokens of that word. */
export function callsOfMadeRequires(tokens: Tokens, uses: readonly number[]): Chain[] {
  const renamed = uses.flatMap((use) => (/^(as|:)$/.test(tokens.at(use + 1)) ? tokens.at(use + 2) : []));
  const calls: Chain[] = [];
  const names = new Set<string>();
  for (const factory of renamed.length > 0 ? wordsAmong(tokens, new Set(["createRequire", ...renamed])) : uses) {
    const { first, members, call } = chainFrom(tokens, startOfChain(tokens, factory), factory);
    // One made for another file resolves from there, which the text doesn't tell.
    const base = members === "" && call !== NONE ? dottedName(tokens, itemsIn(tokens, call, 1)[0]) : undefined;
    if (!/^(import\.meta\.(url|filename)|__filename)$/.test(base ?? "")) continue;
    const made = chainFrom(tokens, first, tokens.partner(call));
    if (made.members !== "" || made.call !== NONE) calls.push(made);
    else if (tokens.at(made.first - 1) === "=") names.add(assignedName(tokens, made.first - 1));
  }
  names.delete("require");
  const named = names.size > 0 ? wordsAmong(tokens, names).filter((word) => !tokens.isMember(word)) : [];
  return [...calls, ...named.map((word) => chainFrom(tokens, word))];
}

function wordsAmong(tokens: Tokens, words: ReadonlySet<string>): number[] {
  const found: number[] = [];
  for (let index = 0; index < tokens.count; index++) {
    if (tokens.isWord(index) && words.has(tokens.at(index))) found.push(index);
  }
  return found;
}

/** The first token of `a.b("c").d`, given the last. */
function startOfChain(tokens: Tokens, last: number): number {
  let first = last;
  for (let steps = 0; steps < REACH && tokens.isMember(first); steps++) {
    first -= tokens.at(first - 2) === "?" ? 3 : 2;
    if (tokens.isCloser(first)) first = tokens.partner(first);
    if (tokens.isOpener(first) && tokens.isWord(first - 1) && endsOperand(tokens, first - 1)) first--;
  }
  return first;
}

/** The variable before the "=", past its type. */
function assignedName(tokens: Tokens, equals: number): string {
  for (let index = equals - 1, steps = 0; steps < REACH; index = tokens.before(index), steps++) {
    if (tokens.at(index) === ":" && /^(const|let|var)$/.test(tokens.at(index - 2))) return tokens.at(index - 1);
    if (/^([;={]|const|let|var|)$/.test(tokens.at(index)) || tokens.endsLine(index)) break;
  }
  return tokens.isMember(equals - 1) ? "" : tokens.at(equals - 1);
}
