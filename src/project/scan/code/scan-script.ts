import { isAscii } from "node:buffer";
import { objectionToParsing } from "../services/parser-limits.js";
import type { ScannedJsx, SourceScan } from "../source-scan.js";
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

const OFFSETS = ["start", "end", "statement", "offset"] as const;
type Place = { [Key in (typeof OFFSETS)[number]]?: number };

/** Replaces every offset of a scan that nobody else has seen yet. */
export function moveOffsets(
  { imports, references = [], ignores = [], jsx, fault }: SourceScan,
  move: (offset: number) => number,
): void {
  for (const place of [...imports, ...references, ...ignores, jsx ?? {}, fault ?? {}] as Place[]) {
    for (const key of OFFSETS) if (place[key] !== undefined) place[key] = move(place[key]);
  }
}

function countInCodeUnits(scan: SourceScan, script: Buffer): void {
  const offsets: number[] = [];
  moveOffsets(scan, (offset) => (offsets.push(offset), offset));
  // Mostly the imports come before the first character that isn't ASCII.
  if (isAscii(script.subarray(0, offsets.sort((a, b) => a - b).at(-1) ?? 0))) return;

  const counted = new Map<number, number>();
  let [bytes, units] = [0, 0];
  for (const offset of offsets) {
    counted.set(offset, (units += script.toString("utf8", bytes, offset).length));
    bytes = offset;
  }
  moveOffsets(scan, (offset) => counted.get(offset)!);
}
