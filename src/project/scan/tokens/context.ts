// What the tokens so far say about the next one: whether a "/" divides or starts a regular expression, and whether a
// "<" compares or starts JSX. Every look back is limited, which keeps the time linear.
import { Byte } from "./characters.js";
import { Kind, NONE } from "./tokens.js";
import type { Tokens } from "./tokens.js";

/** How many tokens a look back or ahead passes, counting all in a pair of brackets as one. */
export const REACH = 100;

export const setOf = (words: string): ReadonlySet<string> => new Set(words.split(" "));

const BEFORE_OPERAND = setOf(
  "await break case continue debugger default delete do else extends in instanceof new return throw typeof void yield",
);
const BEFORE_CONDITION = setOf("if while for with");
const BEFORE_STATEMENT = setOf("; } ) else do try finally export declare abstract");
const DECLARING = setOf("const let var using class interface function type");
const BEFORE_TYPE = setOf("keyof typeof readonly infer unique asserts extends is new abstract in");
const IN_TYPE = setOf(', . | & ? : * + - = "" `` ) ] } }`');

/** Whether an operand may start at `offset`, after the token `last`. */
export function expectsOperand(tokens: Tokens, offset: number, last: number = tokens.count - 1): boolean {
  if (!endsOperand(tokens, last)) return true;
  return tokens.endsLine(last, offset) && endsStatement(tokens, last);
}

/** Whether an operator could follow the token. */
export function endsOperand(tokens: Tokens, index: number, depth = 0): boolean {
  if (depth > 8) return false;
  switch (tokens.kind(index)) {
    case Kind.Word: {
      if (tokens.isMember(index)) return true;
      const word = tokens.at(index);
      if (word !== "of") return !BEFORE_OPERAND.has(word);
      const before = tokens.at(index - 1);
      return DECLARING.has(before) || !(before === "}" || endsOperand(tokens, index - 1, depth + 1));
    }
    case Kind.UnusualWord:
    case Kind.String:
    case Kind.RegExp:
    case Kind.Template:
    case Kind.TemplateTail:
    case Kind.ElementEnd:
    case Byte.CloseBracket:
      return true;
    case Byte.CloseParenthesis:
      return !isCondition(tokens, tokens.partner(index));
    case Byte.CloseBrace:
      return opensExpression(tokens, tokens.partner(index), depth + 1);
    case Byte.Greater: {
      const less = startOfTypeArguments(tokens, index);
      return less !== NONE && endsOperand(tokens, less - 1, depth + 1);
    }
    case Byte.Dot:
      return tokens.isMember(index + 1);
    default:
      return isPostfix(tokens, index, depth + 1);
  }
}

/** `a++`, `a--`, TypeScript's `a!`, and the signs that a proposed pipeline may have for its value. */
function isPostfix(tokens: Tokens, index: number, depth: number): boolean {
  const sign = tokens.at(index);
  const isDoubled = tokens.bytes[tokens.starts[index]! - 1] === tokens.kind(index);
  if (sign === "%" || sign === "^" || sign === "@") return isDoubled || !endsOperand(tokens, index - 1, depth);
  if (sign === "!") return endsOperand(tokens, index - 1, depth) && !tokens.endsLine(index - 1);
  if (!isDoubled || (sign !== "+" && sign !== "-")) return false;
  return endsOperand(tokens, index - 2, depth) && !tokens.endsLine(index - 2);
}

/** Whether the "(" belongs to `if`, `while`, `for` or `with`. */
export function isCondition(tokens: Tokens, opener: number): boolean {
  const keyword = tokens.at(opener - 1) === "await" ? opener - 2 : opener - 1;
  return BEFORE_CONDITION.has(tokens.at(keyword)) && !tokens.isMember(keyword);
}

/** Whether the "{" starts an object, or the body of a function or class that is an expression. */
function opensExpression(tokens: Tokens, opener: number, depth: number): boolean {
  if (tokens.isArrow(opener - 2)) return false;
  if (tokens.at(opener - 1) !== "void" && !endsOperand(tokens, opener - 1, depth))
    return tokens.at(opener - 1) === "default" || isInExpression(tokens, opener, depth);
  for (let index = opener - 1, steps = 0; index >= 0 && steps < REACH; index = tokens.before(index), steps++) {
    const text = tokens.at(index);
    if ((text === "function" || text === "class") && !tokens.isMember(index))
      return isInExpression(tokens, tokens.at(index - 1) === "async" ? index - 1 : index, depth);
    if (text === "as" || text === "satisfies") return true;
    const endsBlock = text === "}" && !/^[:<,|&]$/.test(tokens.at(tokens.before(index)));
    if (text === ";" || endsBlock || tokens.isOpener(index)) break;
  }
  return false;
}

/** Whether the token stands where no statement can start. */
function isInExpression(tokens: Tokens, index: number, depth: number): boolean {
  const before = tokens.at(index - 1);
  if (before === "" || before === "default" || BEFORE_STATEMENT.has(before)) return false;
  if (before === "{") return /^(<>|<\/>|=)$/.test(tokens.at(index - 2));
  if (before === ":") return !isLabel(tokens, index - 1);
  if (/^(return|yield|break|continue|debugger|void)$/.test(before)) return !tokens.endsLine(index - 1);
  return !endsOperand(tokens, index - 1, depth);
}

/** Whether the ":" ends a label or a `case`, not a key or a part of `?:`. */
function isLabel(tokens: Tokens, colon: number): boolean {
  for (let index = colon - 1, steps = 0; steps < REACH; index = tokens.before(index), steps++) {
    const text = tokens.at(index);
    if (text === "case" || text === ";" || text === "" || text === "}") return true;
    if (text === "{") return tokens.at(index - 1) === "" || BEFORE_STATEMENT.has(tokens.at(index - 1));
    if (text === "?" || text === "," || tokens.isOpener(index)) break;
  }
  return false;
}

/** The "<" that the ">" closes, if only a type stands between them. */
export function startOfTypeArguments(tokens: Tokens, greater: number): number {
  for (let index = greater, depth = 0, steps = 0; steps < REACH; index = tokens.before(index), steps++) {
    const text = tokens.at(index);
    if (text === ">" && tokens.isArrow(index - 1)) {
      if (index === greater) break;
    } else if (text === ">") depth++;
    else if (text === "<") {
      if (--depth === 0) return index;
    } else if (!tokens.isWord(index) && !IN_TYPE.has(text)) break;
    else if ((text === "&" || text === "|") && tokens.at(index - 1) === text) break;
  }
  return NONE;
}

/** Whether a statement that no operator can continue ends with the token, though no ";" says so. */
function endsStatement(tokens: Tokens, last: number): boolean {
  const before = tokens.isMember(last - 1) ? "" : tokens.at(last - 1);
  if (tokens.kind(last) === Kind.String && (before === "from" || before === "import")) return true;
  if (tokens.isWord(last) && /^(let|var|break|continue)$/.test(before) && !tokens.endsLine(last - 1)) return true;
  return endsImportEquals(tokens, last) || isInType(tokens, last);
}

function endsImportEquals(tokens: Tokens, last: number): boolean {
  let first = tokens.at(last) === ")" ? tokens.before(last) : last;
  for (let steps = 0; steps < REACH && tokens.isMember(first); steps++) first -= 2;
  return isInImportEquals(tokens, first);
}

/** Whether the word follows the "=" of `import a = …`. */
export function isInImportEquals(tokens: Tokens, word: number): boolean {
  if (tokens.at(word - 1) !== "=" || !tokens.isWord(word - 2)) return false;
  return tokens.at(tokens.at(word - 3) === "type" ? word - 4 : word - 3) === "import";
}

/** Whether the token is part of a type alias or an annotation. In doubt it isn't. */
export function isInType(tokens: Tokens, start: number): boolean {
  let passedArrow = false;
  for (let index = start, next = NONE, steps = 0; index >= 0 && steps < REACH; steps++) {
    const text = tokens.at(index);
    if (next !== NONE && startsAnew(tokens, index, next)) return false;
    if (tokens.isArrow(index)) passedArrow = true;
    else if (text === "=") return isAliasName(tokens, index - 1);
    else if (text === ":" && isAnnotation(tokens, index, passedArrow)) return true;
    else if (text === "{" && isInterfaceBody(tokens, index)) return true;
    else if (text === "{" && !/^[=:|&<,([]$/.test(tokens.at(index - 1))) return false;
    else if (text === "(" && endsOperand(tokens, index - 1)) return false;
    else if (text === ";") return false;
    next = tokens.before(index) + 1;
    index = next - 1;
  }
  return false;
}

/** No type has two words in a row, apart from its own operators. */
function startsAnew(tokens: Tokens, index: number, next: number): boolean {
  if (!tokens.isWord(next) || /^(extends|is|in|as)$/.test(tokens.at(next))) return false;
  if (tokens.isWord(index)) return !BEFORE_TYPE.has(tokens.at(index));
  if (tokens.kind(index) === Byte.Greater) return !tokens.isArrow(index - 1);
  return tokens.isCloser(index) || tokens.kind(index) === Kind.String || tokens.kind(index) === Kind.Template;
}

function withoutTypeParameters(tokens: Tokens, last: number): number {
  return tokens.kind(last) === Byte.Greater ? startOfTypeArguments(tokens, last) - 1 : last;
}

function isAliasName(tokens: Tokens, last: number): boolean {
  const name = withoutTypeParameters(tokens, last);
  return tokens.isWord(name) && tokens.at(name - 1) === "type" && !tokens.endsLine(name - 1);
}

function isAnnotation(tokens: Tokens, colon: number, passedArrow: boolean): boolean {
  const before = tokens.at(colon - 1);
  if (before === "?") return true;
  if (before !== ")") return /^(\(|const|let|var|readonly|private|public)$/.test(tokens.at(tokens.before(colon - 1)));
  const name = withoutTypeParameters(tokens, tokens.before(colon - 1));
  return !passedArrow && (tokens.at(name) === "function" || tokens.at(name - 1) === "function");
}

export function isInterfaceBody(tokens: Tokens, opener: number): boolean {
  for (let index = opener - 1, steps = 0; steps < REACH; index = tokens.before(index), steps++) {
    const text = tokens.at(index);
    if (text === "interface") return !tokens.isMember(index) && tokens.isWord(index + 1);
    if (!tokens.isWord(index) && !/^[<>,.=]$/.test(text)) break;
  }
  return false;
}
