import type * as Oxc from "oxc-parser";
import { parse } from "../syntax/index.js";
import { overflowsParser } from "./nesting.js";
import type { Script } from "./scripts.js";
import type { SyntaxFault } from "./source-scan.js";

/** The tree is built when `program` is first read, which costs more than the parsing. */
export interface ParsedScript {
  readonly program: Oxc.Program;
  readonly comments: readonly Oxc.Comment[];
}

/** Errors that the parser recovers from leave every import readable; they are the compiler's business, not ours. */
export function parseScript({ code, language }: Script): ParsedScript | SyntaxFault {
  const lang = language === "js" ? "jsx" : language;
  if (hasTooManyWords(code))
    return { message: `it has more words than the parser's limit of ${MOST_WORDS}`, offset: 0 };
  if (overflowsParser(code, lang)) return { message: "it is nested too deeply", offset: 0 };

  let fault: SyntaxFault | undefined;
  // Flow's annotations mostly read as TypeScript's, and only a script may have HTML comments or a variable named await.
  const attempts: Oxc.ParserOptions[] = [
    { lang, sourceType: "module" },
    { lang, sourceType: "script" },
  ];
  if (language === "js") attempts.push({ lang: "tsx", sourceType: "module" });
  for (const options of attempts) {
    const result = parse("", code, { ...options, preserveParens: false });
    const error = result.errors.at(-1);
    if (!error || result.program.body.length > 0) return result;
    fault ??= { message: error.message, offset: error.labels[0]?.start ?? 0 };
  }
  return fault!;
}

/** A tree takes some hundred bytes of heap for each word. This many fit in 256 MB, and are some 4 MB of ordinary code. */
const MOST_WORDS = 400_000;

function hasTooManyWords(code: string): boolean {
  if (code.length <= MOST_WORDS) return false;
  const word = /[\w$]+|[[{]|;(?=\s*;)|""|''/g;
  let count = 0;
  while (count <= MOST_WORDS && word.test(code)) count++;
  return count > MOST_WORDS;
}
