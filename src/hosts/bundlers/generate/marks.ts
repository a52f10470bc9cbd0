// In a bundle, `import.meta` no longer tells which file it stood in, so each file that hands it on is given a mark.
// Every replacement is as long as what it replaces and the rest is appended, which leaves source maps true.
import MagicString from "magic-string";
import type { Node } from "oxc-parser";
import { parse, visitEach } from "../../../project/syntax/index.js";
import { literal } from "./target.js";

/** Bundlers that can filter by content skip nearly every file with this. */
export const MAY_NEED_MARK = /moduleOf|import\.meta\s*[,;)}]/;

const IDENTITY = /^(import\.meta(\.url|\.filename)?|__filename)$/;

interface Use {
  readonly start: number;
  readonly end: number;
  /** Whether `moduleOf` gets it. Other code may want what `import.meta` really has. */
  readonly isForModuleOf: boolean;
}

/** `code` with its identity marked as `label`. Nothing if it hands its identity to no one. */
export function markIdentity(file: string, code: string, label: string): string | undefined {
  const uses = usesOfIdentity(file, code);
  if (uses.length === 0) return undefined;
  const mark = `{ mortise: ${literal(label)} }`;
  return [
    replace(code, uses, ({ isForModuleOf }) => (isForModuleOf ? "$mortise()" : "$mortiseM()")),
    `function $mortise() { return ${mark}; }`,
    uses.every(({ isForModuleOf }) => isForModuleOf)
      ? ""
      : "function $mortiseM() { return Object.assign({}, import.meta, $mortise()); }\n",
  ].join("\n");
}

/** For a runner that compiles files to CommonJS, where `import.meta` is a syntax error. */
export function identityAsCommonJs(file: string, code: string): string {
  const uses = usesOfIdentity(file, code).filter(({ isForModuleOf }) => isForModuleOf);
  return replace(code, uses, () => "__filename");
}

/** A statement to append to `code`, in its own format, that loads `specifier`. */
export function importFor(code: string, specifier: string): string {
  const isCommonJs = !/\b(import|export)\b(?!\s*\()/.test(code) && /\b(require|exports)\b/.test(code);
  return isCommonJs ? `\nrequire(${literal(specifier)});` : `\nimport ${literal(specifier)};`;
}

/** A source map, as JSON, that leads each position of `code` to itself. */
export function identityMapOf(file: string, code: string): string {
  return new MagicString(code).generateMap({ source: file, includeContent: true, hires: "boundary" }).toString();
}

function replace(code: string, uses: readonly Use[], textOf: (use: Use) => string): string {
  return uses.reduce(
    (text, use) => text.slice(0, use.start) + textOf(use).padEnd(use.end - use.start) + text.slice(use.end),
    code,
  );
}

function usesOfIdentity(file: string, code: string): Use[] {
  if (!MAY_NEED_MARK.test(code)) return [];
  const lang = /\.[cm]?ts$/.test(file) ? "ts" : "tsx";
  const { program } = parse("", code, { lang, sourceType: "module", preserveParens: false });
  const names = new Set(["moduleOf", ...Array.from(code.matchAll(/\bmoduleOf\s*(?:as\b|:)\s*([\w$]+)/g), (m) => m[1])]);
  const uses: Use[] = [];
  const note = (node: Node | null | undefined, isForModuleOf = false): void => {
    const text = node ? code.slice(node.start, Math.min(node.end, node.start + 30)) : "";
    const isIdentity = isForModuleOf ? IDENTITY.test(text) : text === "import.meta";
    if (node && isIdentity) uses.push({ start: node.start, end: node.end, isForModuleOf });
  };
  visitEach(program, (node) => {
    if (node.type === "CallExpression" || node.type === "NewExpression") {
      for (const argument of node.arguments) note(argument, names.has(calledName(node.callee)));
    } else if (node.type === "VariableDeclarator" && node.id.type === "Identifier") {
      note(node.init);
    }
  });
  return uses;
}

/** Compilers write a call of an import as `(0, mortise.moduleOf)(…)`. */
function calledName(callee: Node): string {
  if (callee.type === "SequenceExpression") return calledName(callee.expressions.at(-1)!);
  if (callee.type === "MemberExpression") return calledName(callee.property);
  return callee.type === "Identifier" ? callee.name : "";
}
