import { resolve } from "node:path";
import { CODES, MortiseError, offsetAt, positionAt, printable } from "../../core/diagnostics/index.js";
import type { Diagnostic, Severity } from "../../core/diagnostics/index.js";
import { isJsonObject } from "../../project/files/index.js";
import { isSourceFile } from "../../project/scan/index.js";
import type { Rule, RuleContext, SourceCode, SourcePosition } from "./eslint-api.js";
import { Workbench } from "./workbench.js";

/** Why a file could not be checked at all. */
const UNCHECKED = "unchecked";

type Message = Omit<Diagnostic, "code"> & { readonly code: Diagnostic["code"] | typeof UNCHECKED };

const TEMPLATES = Object.fromEntries([
  ...Object.keys(CODES).map((code) => [code, `[${code}] {{text}}`]),
  [UNCHECKED, "mortise can't check this file: {{text}}"],
]) as Record<string, string>;

const workbench = new Workbench();
/** Both rules look at a text, which is checked once. */
const messagesByText = new WeakMap<SourceCode, { readonly file: string; readonly messages: readonly Message[] }>();

export function ruleFor(severity: Severity): Rule {
  const description = `Report the ${severity}s that \`mortise check\` finds in a source file`;
  return {
    meta: { type: "problem", docs: { description }, messages: TEMPLATES, schema: [] },
    create: (context) => ({
      Program() {
        for (const message of messagesOf(context)) if (message.severity === severity) report(context, message);
      },
    }),
  };
}

function messagesOf(context: RuleContext): readonly Message[] {
  const { sourceCode, filename: file } = context;
  const known = messagesByText.get(sourceCode);
  const messages = known?.file === file ? known.messages : check(context);
  messagesByText.set(sourceCode, { file, messages });
  return messages;
}

function check({ cwd, filename, physicalFilename, settings, sourceCode: { text } }: RuleContext): readonly Message[] {
  // A block of code in, say, a Markdown file is nothing that `check` looks at.
  if (filename !== physicalFilename || text === undefined || !isSourceFile(filename)) return [];
  const root = isJsonObject(settings.mortise) ? settings.mortise.root : undefined;
  try {
    return workbench.check({
      file: resolve(cwd, filename),
      text,
      cwd,
      root: typeof root === "string" ? resolve(cwd, root) : undefined,
    });
  } catch (error) {
    if (!(error instanceof MortiseError)) throw error;
    if (error.code === "no-modules") return [];
    return [{ code: UNCHECKED, severity: "error", message: error.message.replace(/\s*\n\s*/g, "; ") }];
  }
}

function report(context: RuleContext, { code, message, hint, line = 1, column = 1, length = 0 }: Message): void {
  const { text = "" } = context.sourceCode;
  const start = offsetAt(text, { line, column });
  context.report({
    messageId: code,
    data: { text: printable(hint ? `${message}; hint: ${hint}` : message) },
    loc: { start: positionIn(text, start), end: positionIn(text, start + length) },
  });
}

/** ESLint also ends a line at U+2028 and U+2029. */
function positionIn(text: string, offset: number): SourcePosition {
  const { line, column } = positionAt(text.replace(/[\u2028\u2029]/g, "\n"), offset);
  return { line, column: column - 1 };
}
