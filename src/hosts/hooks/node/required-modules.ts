// Without `registerHooks`, no hook sees the imports below a require() of an ES module. So they are judged here, ahead
// of Node, and each file is required in its turn with its specifiers replaced by URLs, which Node can't mistake.
// https://github.com/nodejs/node/issues/52697
import { fileURLToPath } from "node:url";
import { parse as lex } from "es-module-lexer";
import { needsCompiling } from "../../compile/index.js";
import { isCodeFile } from "../../../core/descriptor/index.js";
import { readSource } from "../../../project/files/index.js";
import { stronglyConnected } from "../../../core/graph/index.js";
import { nodeLoader } from "../../node-internals/index.js";
import type { Gate } from "../gate.js";
import { isOwnFile } from "../running-copy.js";
import { certainFormatOf, compileLoaded } from "../sources.js";
import { staticImportsOf } from "../static-imports.js";
import type { StaticImport } from "../static-imports.js";
import { noteLoaded } from "./loaded-files.js";
import { resolveFrom } from "./resolve-from.js";

interface ResolvedImport extends StaticImport {
  readonly url: string;
}

const MODULE_SYNTAX = /^\s*(import|export)\b(?!\s*\()/m;

/** The files that a walk has reached, and that are loaded or on their way. */
const reached = new Set<string>();

/** Loads what the module imports, and gives the source for Node to run. Throws if an import below it is refused. */
export function prepareRequiredModule(gate: Gate, file: string, source: string, format: string | undefined): string {
  if (isPackageFile(gate, file) || (format !== "module" && !MODULE_SYNTAX.test(source))) return source;
  const imports = resolveImports(gate, file, source);
  if (!reached.has(file)) loadBelow(gate, file, imports);
  for (const { url } of imports) noteLoaded(url);
  return imports.reduceRight(
    (code, { start, end, url }) => code.slice(0, start) + JSON.stringify(url) + code.slice(end),
    source,
  );
}

function loadBelow(gate: Gate, entry: string, imports: readonly ResolvedImport[]): void {
  const visited: string[] = [];
  const components = stronglyConnected([entry], (file) => {
    visited.push(file);
    const urls = (file === entry ? imports : importsOf(gate, file)).map(({ url }) => url);
    const files = urls.filter((url) => url.startsWith("file:") && isCodeFile(url)).map((url) => fileURLToPath(url));
    return files.filter((each) => !reached.has(each) && !isOwnFile(each));
  });
  for (const file of visited) reached.add(file);
  try {
    // The files of a cycle can't be required one by one: Node loads the others as it finds them, from the first.
    for (const [first] of components.slice(0, -1)) nodeLoader._load(first!);
  } catch (error) {
    for (const file of visited) reached.delete(file);
    throw error;
  }
}

function importsOf(gate: Gate, file: string): ResolvedImport[] {
  if (isPackageFile(gate, file)) return [];
  if (needsCompiling(file)) {
    const { source, format } = compileLoaded(gate.project, file, undefined)!;
    return format === "module" ? resolveImports(gate, file, source) : [];
  }
  // A file that turns out to be CommonJS has no import statements.
  return certainFormatOf(gate.project, file) === "commonjs" ? [] : resolveImports(gate, file, readSource(file));
}

function resolveImports(gate: Gate, file: string, source: string): ResolvedImport[] {
  return importStatementsOf(file, source).map((found) => ({
    ...found,
    url: resolveFrom(gate, found.specifier, file, "import"),
  }));
}

/** By the lexer where it can, because an image may have no parser. */
function importStatementsOf(file: string, source: string): StaticImport[] {
  try {
    return lex(source)[0].flatMap((found) =>
      found.type === "static" || found.type === "reexport-star"
        ? { specifier: found.specifier, start: found.start - 1, end: found.end + 1 }
        : [],
    );
  } catch {
    return staticImportsOf(file, source, "js");
  }
}

function isPackageFile({ project }: Gate, file: string): boolean {
  return project.modules.ownerOf(file).kind === "package";
}
