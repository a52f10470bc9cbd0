// What comments say: types that JSDoc imports, `/// <reference>`, JSX pragmas and `mortise-ignore`.
import { ignoreComment } from "../ignore-comments.js";
import { jsxPragmasIn } from "../jsx.js";
import type { IgnoreComment, ScannedJsx } from "../source-scan.js";
import { Byte, Start, STARTS } from "../tokens/characters.js";
import type { Tokens } from "../tokens/tokens.js";
import type { Draft } from "./found.js";
import { jsdocImports } from "./jsdoc-imports.js";

function textOf({ bytes }: Tokens, start: number, end: number): string {
  return bytes.toString("utf8", start + 2, bytes[start + 1] === Byte.Star ? end - 2 : end);
}

/** Few comments matter, so the word is looked for in the whole script, which is much faster than decoding each. */
function* commentsWith(tokens: Tokens, word: string): Generator<[start: number, end: number]> {
  const { comments, commentCount } = tokens;
  const script = tokens.bytes.subarray(0, commentCount > 0 ? comments[commentCount - 1] : 0);
  for (let index = 0, hit = -1; index < commentCount; index += 2) {
    if (hit < comments[index]! && (hit = script.indexOf(word, comments[index], "latin1")) < 0) return;
    if (hit < comments[index + 1]!) yield [comments[index]!, comments[index + 1]!];
  }
}

export function ignoresIn(tokens: Tokens): IgnoreComment[] {
  const { bytes, comments, commentCount } = tokens;
  const ignores: IgnoreComment[] = [];
  for (let index = 0; index < commentCount; index += 2) {
    const start = comments[index]!;
    const end = comments[index + 1]!;
    let at = start + 2;
    while (at < end && (STARTS[bytes[at]!] === Start.Space || bytes[at] === Byte.Star)) at++;
    if (bytes[at + "mortise".length] === Byte.Minus || bytes[at]! >= Byte.Wide)
      ignores.push(...ignoreComment({ value: textOf(tokens, start, end), start, end }));
  }
  return ignores;
}

export function pragmasIn(tokens: Tokens): Pick<ScannedJsx, "importSource" | "runtime"> {
  const pragmas = {};
  for (const [start, end] of commentsWith(tokens, "@jsx"))
    Object.assign(pragmas, jsxPragmasIn(textOf(tokens, start, end)));
  return pragmas;
}

export function* importsInJsdoc(tokens: Tokens): Generator<Draft> {
  const { bytes } = tokens;
  for (const [start, end] of commentsWith(tokens, "import")) {
    if (bytes[start + 1] !== Byte.Star || bytes[start + 2] !== Byte.Star) continue;
    // As Latin-1, so that offsets count bytes.
    for (const found of jsdocImports(bytes.toString("latin1", start + 2, end - 2), start + 2))
      yield { ...found, specifier: bytes.toString("utf8", found.start + 1, found.end - 1) };
  }
}

/** TypeScript reads these only above the first token. */
export function* tripleSlashReferences({ bytes, comments, commentCount, count, starts }: Tokens): Generator<Draft> {
  for (let index = 0; index < commentCount && (count === 0 || comments[index]! < starts[0]!); index += 2) {
    const statement = comments[index]!;
    if (bytes[statement + 1] !== Byte.Slash || bytes[statement + 2] !== Byte.Slash) continue;
    const line = bytes.toString("latin1", statement, comments[index + 1]);
    const match = /^\/\/\/\s*<reference\s/.test(line) ? /\s(path|types)\s*=\s*("[^"]*"|'[^']*')/.exec(line) : null;
    if (!match) continue;
    const end = statement + match.index + match[0].length;
    const start = end - match[2]!.length;
    const via = match[1] === "path" ? "reference-path" : "reference-types";
    yield { specifier: bytes.toString("utf8", start + 1, end - 1), form: "types", start, end, statement, via };
  }
}
