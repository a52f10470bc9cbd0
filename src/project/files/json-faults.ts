import { printParseErrorCode } from "jsonc-parser";
import type { ParseErrorCode } from "jsonc-parser";
import { positionAt, quoted } from "../../core/diagnostics/index.js";
import { FileFault } from "./file-fault.js";

const SYNTAX_FAULTS: Readonly<Record<string, readonly [cause: string, remedy: string]>> = {
  CommaExpected: ["a comma is missing", "add a comma before this place"],
  ColonExpected: ["a colon is missing", "put a colon between the key and its value"],
  ValueExpected: ["a value is missing", "write a value here, or remove the comma or key before it"],
  PropertyNameExpected: ["a key is missing", "write a key in double quotes here"],
  CloseBraceExpected: ["a { is never closed", "add the missing }"],
  CloseBracketExpected: ["a [ is never closed", "add the missing ]"],
  EndOfFileExpected: ["there is more after the end", "remove what follows the last bracket"],
  UnexpectedEndOfString: ["a string is never closed", 'add the missing "'],
  UnexpectedEndOfComment: ["a comment is never closed", "add the missing */"],
  InvalidEscapeCharacter: ["a string has a backslash", 'write paths with "/" on every system'],
  InvalidUnicode: ["a string has a backslash", 'write paths with "/" on every system'],
  InvalidCharacter: ["a string has a control character", "remove it, or write it as an escape such as \\t"],
};

/** Words an error of the parser by its likely cause. */
export function syntaxFault(text: string, code: ParseErrorCode, offset: number, length: number): FileFault {
  const token = text.slice(offset, offset + length);
  const fault = (cause: string, remedy: string, within = 0): FileFault =>
    new FileFault(`is not valid JSON: ${cause}`, remedy, positionAt(text, offset + within));

  const curly = token.search(/[“”‘’„«»]/);
  const name = printParseErrorCode(code);
  if (curly >= 0 && (name === "InvalidSymbol" || name === "UnexpectedEndOfString")) {
    return fault("it has curly quotes", 'replace them with straight double quotes (")', curly);
  }
  const known = SYNTAX_FAULTS[name];
  if (known) return fault(...known);
  if (/^(<{7}|={7}|>{7})/.test(token)) return fault("it has a merge conflict", "finish the merge");
  if (token.startsWith("'")) return fault("it has single quotes", 'replace them with double quotes (")');
  const invisible = token.search(/[\p{Z}\p{Cf}]/u);
  if (invisible >= 0) {
    const codePoint = token.charCodeAt(invisible).toString(16).toUpperCase().padStart(4, "0");
    return fault(`it has an invisible character (U+${codePoint})`, "replace it with an ordinary space", invisible);
  }
  return fault(`${quoted(token)} is unexpected`, "keys and text go in double quotes, and comments start with //");
}
