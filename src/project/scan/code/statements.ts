// Import and export statements, and `import()`.
import type { ImportForm } from "../source-scan.js";
import { isInterfaceBody, isInType, setOf } from "../tokens/context.js";
import { Kind, NONE } from "../tokens/tokens.js";
import type { Tokens } from "../tokens/tokens.js";
import { isText, itemsIn } from "./expressions.js";
import type { Found } from "./found.js";

/** The longest clause is `type a, * as b from`. */
const LONGEST_CLAUSE = 8;
const DECLARATIONS = setOf("const let var function class enum import export");
const BEFORE_MEMBER = setOf("{ } ; , async static public private protected abstract override get set");
const BEFORE_TYPE = setOf("typeof keyof as satisfies extends <");

/** Reads the statement that `keyword` starts, and says whether it names a module. */
export function readStatement(found: Found, keyword: number): boolean {
  const { tokens } = found;
  let index = keyword + 1;
  if (tokens.kind(index) === Kind.String) {
    if (tokens.at(keyword) === "import") found.addImport(keyword, index, "import");
    return true;
  }
  const first = tokens.at(index);
  let names = NONE;
  for (let steps = 0; steps < LONGEST_CLAUSE; steps++, index = tokens.after(index)) {
    const text = tokens.at(index);
    if (text === "from" && tokens.kind(index + 1) === Kind.String) {
      // Only a proposal has `export default from "…"`. Across lines, it is two statements of today.
      if (first === "default" && tokens.endsLine(index)) return false;
      // In `import type from` and `import type, {…} from` the word is a name.
      const isTypes = (first === "type" || first === "typeof") && steps > 1 && tokens.at(keyword + 2) !== ",";
      const isInline = steps === 1 && names !== NONE && hasOnlyTypes(tokens, names);
      found.addImport(keyword, index + 1, isTypes ? "types" : isInline ? "inline-types" : "import");
      return true;
    }
    if (text === "=") return steps > 0 && tokens.at(keyword) === "import" && readImportEquals(found, keyword, index);
    const isRenamed = tokens.at(index - 1) === "as";
    if (text === "{") names = index;
    else if (!isRenamed && (tokens.isWord(index) ? DECLARATIONS.has(text) : text !== "*" && text !== ",")) break;
  }
  return false;
}

function hasOnlyTypes(tokens: Tokens, opener: number): boolean {
  const isType = (index: number): boolean => tokens.at(index) === "type" || tokens.at(index) === "typeof";
  // `type a` and `type a as b` have an even number of words, `type` and `type as b` an odd one.
  return (
    isType(opener + 1) && itemsIn(tokens, opener).every(({ first, last }) => isType(first) && (last - first) % 2 === 1)
  );
}

/** `import a = require("…")`, or another name for a namespace. */
function readImportEquals(found: Found, keyword: number, equals: number): boolean {
  if (found.tokens.at(equals + 1) === "require" && found.tokens.kind(equals + 3) === Kind.String)
    found.addImport(keyword, equals + 3, equals - keyword > 2 ? "types" : "require");
  return true;
}

/** Whether `name` and the "(" after it start a method or its signature, and not a call. */
export function declaresMethod(tokens: Tokens, name: number, around: number): boolean {
  if (tokens.at(around) !== "{" || isText(tokens, name + 2)) return false;
  if (isInterfaceBody(tokens, around) || isInType(tokens, around)) return true;
  const second = tokens.after(name + 2);
  if (tokens.at(second) === ":" || (tokens.at(second) === "?" && tokens.at(second + 1) === ":")) return true;
  const closer = tokens.partner(name + 1);
  if (tokens.at(closer + 1) === "{" && !tokens.endsLine(closer)) return true;
  return /^[{:]$/.test(tokens.at(closer + 1)) && BEFORE_MEMBER.has(tokens.at(name - 1));
}

/** TypeScript spells a module's type as JavaScript spells loading it. `around` is the bracket that it stands in. */
export function formOfImportCall(tokens: Tokens, keyword: number, around: number): ImportForm {
  const next = tokens.partner(keyword + 1) + 1;
  const before = tokens.at(keyword - 1);
  if (/^[{;]?$/.test(before) || (/^(await|return|void|yield)$/.test(before) && !tokens.endsLine(keyword - 1)))
    return "import";
  if (tokens.at(next) === ".") return /^(then|catch|finally)$/.test(tokens.at(next + 1)) ? "import" : "types";
  const isType =
    BEFORE_TYPE.has(before) ||
    tokens.at(next) === "<" ||
    (tokens.at(next) === "[" && !tokens.endsLine(next - 1)) ||
    (tokens.at(around) === "{" && isInterfaceBody(tokens, around)) ||
    isInType(tokens, keyword);
  return isType ? "types" : "import";
}
