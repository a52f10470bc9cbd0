import { visitEach } from "../syntax/index.js";
import { IGNORE_MARK, ignoreComment } from "./ignore-comments.js";
import { jsxPragmasIn } from "./jsx.js";
import { lexedImports, lexedLeadingImports } from "./lexed-imports.js";
import { parsedImports } from "./parsed-imports.js";
import { parseScript } from "./parser.js";
import { languageOf, scriptsOf } from "./scripts.js";
import type { IgnoreComment, ScannedImport, ScannedJsx, SourceScan, SyntaxFault } from "./source-scan.js";

const MAY_MENTION_SERVICES = /defineService|\.load\s*[(<]/;
const NEEDS_A_CLOSER_LOOK = new RegExp(`${IGNORE_MARK}|${MAY_MENTION_SERVICES.source}`);

/** `file` only gives the language. */
export function scanSource(file: string, text: string): SourceScan {
  const isOrdinary = !NEEDS_A_CLOSER_LOOK.test(text);
  const imports = isOrdinary || !text.includes(IGNORE_MARK) ? importsWithoutTree(file, text) : undefined;
  if (!imports) return scanByParser(file, text);
  return !isOrdinary && mentionsServices(text) ? { imports, mentionsServices: true } : { imports };
}

function importsWithoutTree(file: string, text: string): ScannedImport[] | undefined {
  const language = languageOf(file);
  if (!language || /declare\s+module/.test(text) || (/^(js|tsx)$/.test(language) && /<\/|\/>/.test(text)))
    return undefined;
  const whole = language === "tsx" ? undefined : lexedImports(text, language);
  if (whole) return whole;
  // Then only the parser can tell whether the rest is sound, but it needn't build its tree for that.
  const leading = lexedLeadingImports(text, language);
  return leading && !("message" in parseScript({ code: text, offset: 0, language })) ? leading : undefined;
}

/** Much else has a `load`. A module's is in a file that knows mortise, or goes by one of its usual names. */
function mentionsServices(text: string): boolean {
  return (
    MAY_MENTION_SERVICES.test(text) &&
    /defineService|moduleOf|["']mortise["']|\b(self|module)\s*[?!]?\.load\b/.test(text)
  );
}

export function scanByParser(file: string, text: string): SourceScan {
  const { scripts, linked } = scriptsOf(file, text);
  const imports: ScannedImport[] = [...linked];
  const ignores: IgnoreComment[] = [];
  let fault: SyntaxFault | undefined;
  let jsx: ScannedJsx | undefined;
  const declaredModules: string[] = [];

  for (const script of scripts) {
    const { offset } = script;
    const parsed = parseScript(script);
    if ("message" in parsed) {
      fault ??= { message: parsed.message, offset: offset + parsed.offset };
      continue;
    }
    const isModule = parsed.program.body.some(({ type }) => /^(Import|Export|TSExportAssignment)/.test(type));
    visitEach(parsed.program, (node) => {
      if (node.type === "TSModuleDeclaration" && node.id.type === "Literal" && !isModule)
        declaredModules.push(node.id.value);
      if (jsx || (node.type !== "JSXElement" && node.type !== "JSXFragment")) return;
      const pragmas = jsxPragmasIn(parsed.comments.map(({ value }) => value).join("\n"));
      jsx = { start: offset + node.start, end: offset + node.start + 1, ...pragmas };
    });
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
    ...(jsx && { jsx }),
    ...(declaredModules.length > 0 && { declaredModules }),
    ...(ignores.length > 0 && { ignores }),
    ...(mentionsServices(text) && { mentionsServices: true }),
    ...(fault && { fault }),
  };
}
