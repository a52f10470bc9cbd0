// Which compiler a file needs, as far as its own text tells.
import type { EcmaScriptModule, Node, ParseResult, TSEnumDeclaration } from "oxc-parser";
import { visitEach } from "../../../project/syntax/index.js";
import { buildsCommonJs, isIsolated, type CompilerOptions, type Format } from "../settings.js";

/** Each is slower than the one before, and is right for more files. */
export const COMPILERS = ["oxc", "typescript", "typescript-with-types"] as const;
export type CompilerName = (typeof COMPILERS)[number];

/** A name from another file. tsc drops a type that is passed on, and writes a const enum's members in place. */
export interface ForeignName {
  /** Absent for a global. */
  readonly specifier?: string;
  readonly name: string;
  readonly use: "passed-on" | "member";
}

export interface Needs {
  readonly compiler: CompilerName;
  /** If one of these turns out to be no ordinary value, the file needs types after all. */
  readonly foreignNames: ForeignName[];
}

/** Without one of these words a file's tree needn't be looked at. */
const MAY_NEED_TYPESCRIPT = /\b(?:enum|namespace|module|class)\b|\bimport\s[^=;{"']*=|\bexport\s*=/;
/** tsc drops `import {} from "…"`, and oxc keeps it. */
const EMPTY_LIST = /\b(?:import|export)\s*\{\s*\}\s*from\b/;
const MEMBER_READ = /(?<![\w$\x80-\uffff]|[^.]\.)([\w$\x80-\uffff]+)(?:\s*\??\.\s*([\w$\x80-\uffff]+)|\[["'`])/g;

export function needsOf(source: string, parsed: ParseResult, format: Format, options: CompilerOptions): Needs {
  const { module } = parsed;
  // Only TypeScript writes the CommonJS that programs rely on: plain properties, and each require() in its place.
  const isConverted = format === "commonjs" && (module.hasModuleSyntax || buildsCommonJs(options));
  const dropsOtherImports = options.importsNotUsedAsValues !== undefined || EMPTY_LIST.test(source);
  let rank = isConverted || dropsOtherImports ? 1 : 0;
  if (MAY_NEED_TYPESCRIPT.test(source)) {
    visitEach(parsed.program, (node) => (rank = Math.max(rank, COMPILERS.indexOf(compilerFor(node, options)))));
  }
  const foreignNames = isIsolated(options) ? [] : [...passedOn(module), ...withMembersRead(source, module)];
  return { compiler: COMPILERS[rank]!, foreignNames };
}

function compilerFor(node: Node, options: CompilerOptions): CompilerName {
  switch (node.type) {
    case "Decorator":
      return options.emitDecoratorMetadata === true ? "typescript-with-types" : "typescript";
    case "TSEnumDeclaration":
      return readsOtherNames(node) ? "typescript-with-types" : node.const ? "typescript" : "oxc";
    case "TSImportEqualsDeclaration":
      return isIsolated(options) ? "typescript" : "typescript-with-types";
    case "TSModuleDeclaration":
      return node.declare ? "oxc" : "typescript";
    case "TSExportAssignment":
    case "AccessorProperty":
      return "typescript";
    case "PropertyDefinition":
      return options.useDefineForClassFields === true ? "oxc" : "typescript";
    default:
      return "oxc";
  }
}

/** A member gets a reverse key unless its value is a string, which may be written in another file. */
function readsOtherNames({ body }: TSEnumDeclaration): boolean {
  const own = new Set(body.members.map(({ id }) => id.type === "Identifier" && id.name));
  let reads = false;
  visitEach(body, (node) => (reads ||= node.type === "Identifier" && !own.has(node.name)));
  return reads;
}

/** By local name. A namespace has the name "*". */
export function importedNames({ staticImports }: EcmaScriptModule): Map<string, { specifier: string; name: string }> {
  const imported = new Map<string, { specifier: string; name: string }>();
  for (const { moduleRequest, entries } of staticImports) {
    for (const { importName, localName, isType } of entries) {
      const name = importName.name ?? (String(importName.kind) === "Default" ? "default" : "*");
      if (!isType) imported.set(localName.value, { specifier: moduleRequest.value, name });
    }
  }
  return imported;
}

function passedOn(module: EcmaScriptModule): ForeignName[] {
  const imported = importedNames(module);
  return module.staticExports
    .flatMap(({ entries }) => entries)
    .flatMap(({ moduleRequest, importName: { name }, localName, isType }): ForeignName | [] => {
      const origin = moduleRequest && name ? { specifier: moduleRequest.value, name } : imported.get(localName.name!);
      // For `import a from "…"; export { a }`, the parser gives the local name.
      const local = imported.get(name!);
      const source = local?.name === "default" && local.specifier === origin?.specifier ? local : origin;
      return source && !isType && source.name !== "*" ? { ...source, use: "passed-on" } : [];
    });
}

/** Found in the text, comments and all: a name too many only costs a look at where it comes from. */
function withMembersRead(source: string, module: EcmaScriptModule): ForeignName[] {
  const imported = importedNames(module);
  const found = new Map<string, ForeignName>();
  for (const [, object, member] of source.matchAll(MEMBER_READ)) {
    const origin = imported.get(object!);
    if (origin?.name === "*" && member) found.set(`${object}.${member}`, { ...origin, name: member, use: "member" });
    else if (origin) found.set(object!, { ...origin, use: "member" });
    else if (/^\p{Lu}/u.test(object!) && !LANGUAGE_GLOBALS.has(object!))
      found.set(object!, { name: object!, use: "member" });
  }
  return [...found.values()];
}

const LANGUAGE_GLOBALS = new Set(
  "Array Buffer Date Error Intl JSON Map Math Number Object Promise Reflect String Symbol URL".split(" "),
);
