import { isAscii } from "node:buffer";
import { objectionToParsing } from "../services/parser-limits.js";
import type { ScannedImport, ScannedJsx, SourceScan, SyntaxFault } from "../source-scan.js";
import { tokenize } from "../tokens/tokenizer.js";
import { Kind, Tokens } from "../tokens/tokens.js";
import { CodeReader, WORDS } from "./code-reader.js";
import type { Language } from "./code-reader.js";
import { ignoresIn, importsInJsdoc, pragmasIn, tripleSlashReferences } from "./comments.js";

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Scans JavaScript or TypeScript in UTF-8. The offsets of the result count UTF-16 code units, as those of a string do. */
export function scanScript(script: Uint8Array, language: Language): SourceScan {
  const hasJsx = language === "js" || language === "tsx";
  let tokens = tokenize(script, hasJsx, WORDS);
  if (language === "ts" && !(tokens instanceof Tokens)) {
    // Babel can be told to read JSX in any file.
    const withJsx = tokenize(script, true, WORDS);
    if (withJsx instanceof Tokens) tokens = withJsx;
  }
  const scan = tokens instanceof Tokens ? readTokens(tokens, language) : { imports: [], fault: tokens };
  if (!isAscii(script)) countInCodeUnits(scan, Buffer.from(script.buffer, script.byteOffset, script.length));
  return scan;
}

function readTokens(tokens: Tokens, language: Language): SourceScan {
  const reader = new CodeReader(tokens, language).read();
  const { imports, references } = reader.found;
  const scan: Writable<SourceScan> = { imports };
  if (tokens.commentCount > 0) {
    if (language === "js") for (const found of importsInJsdoc(tokens)) imports.push(found);
    for (const found of tripleSlashReferences(tokens)) references.push(found);
    const ignores = ignoresIn(tokens);
    if (ignores.length > 0) scan.ignores = ignores;
  }
  sortByPlace(imports);
  if (references.length > 0) scan.references = sortByPlace(references);
  const jsx = language === "js" || language === "tsx" ? firstJsx(tokens) : undefined;
  if (jsx) scan.jsx = jsx;
  if (reader.declaredModules.length > 0) scan.declaredModules = reader.declaredModules;
  if (reader.mentionsServices) scan.mentionsServices = true;
  // Only the parser can follow services.
  const objection = scan.mentionsServices && objectionToParsing(tokens);
  if (reader.fault ?? objection) scan.fault = reader.fault ?? { message: objection as string, offset: 0 };
  return scan;
}

function sortByPlace<T extends { readonly start: number }>(found: T[]): T[] {
  for (let index = 1; index < found.length; index++) {
    if (found[index - 1]!.start > found[index]!.start) return found.sort((a, b) => a.start - b.start);
  }
  return found;
}

function firstJsx(tokens: Tokens): ScannedJsx | undefined {
  const element = tokens.kinds.subarray(0, tokens.count).indexOf(Kind.Element);
  return element < 0 ? undefined : { start: tokens.starts[element]!, end: tokens.ends[element]!, ...pragmasIn(tokens) };
}

/** Replaces every offset of a scan that nobody else has seen yet. */
export function moveOffsets(scan: SourceScan, move: (offset: number) => number): void {
  const moveSpan = (span: { start: number; end: number }): void => {
    span.start = move(span.start);
    span.end = move(span.end);
  };
  const moveImport = (found: Writable<ScannedImport>): void => {
    found.statement = move(found.statement);
    moveSpan(found);
  };
  scan.imports.forEach(moveImport);
  scan.references?.forEach(moveImport);
  scan.ignores?.forEach(moveSpan);
  if (scan.jsx) moveSpan(scan.jsx);
  if (scan.fault) (scan.fault as Writable<SyntaxFault>).offset = move(scan.fault.offset);
}

function countInCodeUnits(scan: SourceScan, script: Buffer): void {
  const offsets: number[] = [];
  let last = 0;
  moveOffsets(scan, (offset) => (offsets.push(offset), (last = Math.max(last, offset)), offset));
  // Mostly the imports come before the first character that isn't ASCII.
  if (isAscii(script.subarray(0, last))) return;

  const counted = new Map<number, number>();
  let [bytes, units] = [0, 0];
  for (const offset of Int32Array.from(offsets).sort()) {
    counted.set(offset, (units += script.toString("utf8", bytes, offset).length));
    bytes = offset;
  }
  moveOffsets(scan, (offset) => counted.get(offset)!);
}
