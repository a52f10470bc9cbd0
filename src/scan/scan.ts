import { IGNORE_MARK, ignoreComment } from "./ignore-comments.js";
import { lexedImports, lexedLeadingImports } from "./lexed-imports.js";
import { parsedImports } from "./parsed-imports.js";
import { parseScript } from "./parser.js";
import { languageOf, scriptsOf } from "./scripts.js";
import type { IgnoreComment, ScannedImport, SourceScan, SyntaxFault } from "./source-scan.js";

const MENTIONS_SERVICES = /defineService|\.load\s*[(<]/;
const NEEDS_A_CLOSER_LOOK = new RegExp(`${IGNORE_MARK}|${MENTIONS_SERVICES.source}`);

/** `file` only gives the language. */
export function scanSource(file: string, text: string): SourceScan {
  const language = languageOf(file);
  if (!language || NEEDS_A_CLOSER_LOOK.test(text)) return scanByParser(file, text);
  const whole = language === "tsx" ? undefined : lexedImports(text, language);
  if (whole) return { imports: whole };
  // Then only the parser can tell whether the rest is sound, but it needn't build its tree for that.
  const leading = lexedLeadingImports(text, language);
  return leading && !("message" in parseScript({ code: text, offset: 0, language }))
    ? { imports: leading }
    : scanByParser(file, text);
}

export function scanByParser(file: string, text: string): SourceScan {
  const { scripts, linked } = scriptsOf(file, text);
  const imports: ScannedImport[] = [...linked];
  const ignores: IgnoreComment[] = [];
  let fault: SyntaxFault | undefined;

  for (const script of scripts) {
    const { offset } = script;
    const parsed = parseScript(script);
    if ("message" in parsed) {
      fault ??= { message: parsed.message, offset: offset + parsed.offset };
      continue;
    }
    for (const found of parsedImports(script, parsed)) {
      imports.push({
        ...found,
        start: offset + found.start,
        end: offset + found.end,
        statement: offset + found.statement,
      });
    }
    for (const found of script.code.includes(IGNORE_MARK) ? parsed.comments.flatMap(ignoreComment) : []) {
      ignores.push({ ...found, start: offset + found.start, end: offset + found.end });
    }
  }
  return {
    imports,
    ...(ignores.length > 0 && { ignores }),
    ...(MENTIONS_SERVICES.test(text) && { mentionsServices: true }),
    ...(fault && { fault }),
  };
}
