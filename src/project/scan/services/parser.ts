import type * as Oxc from "oxc-parser";
import { parse } from "../../syntax/index.js";
import type { Script } from "../formats/scan-parts.js";
import { filterFor } from "../tokens/plain-tokens.js";
import { tokenize } from "../tokens/tokenizer.js";
import { Tokens } from "../tokens/tokens.js";
import { objectionToParsing } from "./parser-limits.js";

/** Nothing if the parser can't read the script. Errors that it recovers from are the compiler's business, not ours. */
export function parseScript({ code, language }: Script): Oxc.Program | undefined {
  const tokens = tokenize(Buffer.from(code), language === "js" || language === "tsx", filterFor([]));
  if (!(tokens instanceof Tokens) || objectionToParsing(tokens)) return undefined;

  const lang = language === "js" ? "jsx" : language;
  // Flow's annotations mostly read as TypeScript's, and only a script may have HTML comments or a variable named await.
  const attempts: Oxc.ParserOptions[] = [
    { lang, sourceType: "module" },
    { lang, sourceType: "script" },
  ];
  if (language === "js") attempts.push({ lang: "tsx", sourceType: "module" });
  for (const options of attempts) {
    const result = parse("", code, { ...options, preserveParens: false });
    try {
      if (result.errors.length === 0 || result.program.body.length > 0) return result.program;
    } catch {
      // The tree is handed over as JSON, which an escape in a JSX name makes invalid.
    }
  }
  return undefined;
}
