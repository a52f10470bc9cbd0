import { parse } from "es-module-lexer";
import type { Language } from "./scripts.js";
import type { ImportForm, ScannedImport } from "./source-scan.js";

// The lexer is several times faster than the parser, but it knows no `require`, skips types, and guesses at "/" and "<".
// So its answer counts only when two things show that it is whole: the imports come before anything that needs a guess,
// and after the last one nothing looks like an import.

/** Whatever an import of any form must contain. Prose mostly doesn't, and where it does we only lose time. */
const LOOKS_LIKE_IMPORT =
  /\b(?:import\s*(?:[("'/]|\.(?!meta\??\.(?!resolve)\w))|from\s*["'/]|require\s*(?:[(.?!<)"'`/]|as\b|satisfies\b)|createRequire)/g;

const ONLY_INLINE_TYPES = /^(?:im|ex)port\s*\{(?:\s*type\s+[\w$]+(?:\s+as\s+[\w$]+)?\s*(?:,|(?=\})))+\s*\}\s*from\s*$/;

/** The imports of `code`, or nothing if only the parser can be trusted with it. */
export function lexedImports(code: string, language: Language): ScannedImport[] | undefined {
  let records: ReturnType<typeof parse>[0];
  try {
    [records] = parse(code);
  } catch {
    return undefined;
  }

  const imports: ScannedImport[] = [];
  let position = 0;
  for (const record of records) {
    if (record.type === "import-meta") continue;
    if (record.type === "dynamic" || !isPlainStretch(code, position, record.importStart)) return undefined;
    const head = code.slice(record.importStart, record.start - 1);
    // A comment, a quoted name, `= require(`, or a new name for `createRequire`.
    if (/[/"'=]|createRequire/.test(head)) return undefined;

    let form: ImportForm = record.typeOnly || language === "dts" ? "types" : "import";
    if (form === "import" && head.includes("type")) {
      if (ONLY_INLINE_TYPES.test(head)) form = "inline-types";
      else if (/\{[^]*\btype\b[^]*[^\0-\x7f]|\\/.test(head)) return undefined;
    }
    imports.push({
      specifier: detached(record.specifier),
      form,
      start: record.start - 1,
      end: record.end + 1,
      statement: record.importStart,
    });
    position = record.importEnd;
  }
  LOOKS_LIKE_IMPORT.lastIndex = position;
  return LOOKS_LIKE_IMPORT.test(code) ? undefined : imports;
}

/** Lexes only as far as anything looks like an import, which is mostly before the JSX that would derail the lexer. */
export function lexedLeadingImports(code: string, language: Language): ScannedImport[] | undefined {
  let last = 0;
  LOOKS_LIKE_IMPORT.lastIndex = 0;
  while (LOOKS_LIKE_IMPORT.test(code)) last = LOOKS_LIKE_IMPORT.lastIndex;
  const lineEnd = code.indexOf("\n", last);
  return last === 0 ? [] : lexedImports(lineEnd < 0 ? code : code.slice(0, lineEnd), language);
}

const PLAIN_TOKEN = /[^/`<"']+|\/\/.*|\/\*[^]*?\*\/|"[^"\\\n]*"|'[^'\\\n]*'/y;

/** Whether the code between two imports has one reading only, and hides no import. */
function isPlainStretch(code: string, from: number, to: number): boolean {
  // Nearly always just ";\n".
  if (to - from <= 3 && /^[;\s]*$/.test(code.slice(from, to))) return true;
  const stretch = code.slice(from, to).replace(/^#!.*/, "");
  LOOKS_LIKE_IMPORT.lastIndex = 0;
  if (LOOKS_LIKE_IMPORT.test(stretch)) return false;
  for (PLAIN_TOKEN.lastIndex = 0; PLAIN_TOKEN.lastIndex < stretch.length;) {
    if (!PLAIN_TOKEN.test(stretch)) return false;
  }
  return true;
}

/** V8 makes a longer slice a view of its source, which would keep the text of every file in memory. */
function detached(slice: string): string {
  return slice.length < 13 ? slice : (JSON.parse(JSON.stringify(slice)) as string);
}
