// Has TypeScript 5 or 6 write a file. Its errors of type are not looked at, as with `tsc --noCheck`.
import { extname } from "node:path";
import type ts from "typescript";
import { loadTypeScript, type TypeScript } from "../../../project/syntax/index.js";
import { emitOptions, type Format, type Settings } from "../settings.js";
import type { Mappings } from "../source-map.js";
import { unparsableFile } from "../syntax-error.js";

export interface Output extends Mappings {
  readonly code: string;
}

/** Where a variable of this name is in scope, `import x = require()` in an ES module takes it for `createRequire`. */
export const CREATE_REQUIRE = "__mortise_create_require__";

/** The output for a file by itself. What it imports is taken for ordinary values. */
export function emitAlone(name: string, source: string, format: Format, settings: Settings): Output {
  const api = loadTypeScript(settings.typescript);
  const options = { ...parseOptions(api, settings, format), noLib: true, noResolve: true, lib: undefined, types: [] };
  const host: ts.CompilerHost = {
    getSourceFile: (file, how) => parseAs(api, options, format, file, source, how),
    fileExists: () => false,
    readFile: () => undefined,
    directoryExists: () => false,
    writeFile: () => undefined,
    getDefaultLibFileName: () => "lib.d.ts",
    getCanonicalFileName: (file) => file,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => "",
    getNewLine: () => "\n",
    resolveModuleNameLiterals: (literals) => literals.map(() => ({ resolvedModule: undefined })),
  };
  return emit(api, api.createProgram([name], { ...options, allowJs: true }, host), name, name);
}

const parsedOptions = new WeakMap<Settings, Partial<Record<Format, ts.CompilerOptions>>>();

/** Options that this release doesn't know are left out. */
export function parseOptions(api: TypeScript, settings: Settings, format: Format): ts.CompilerOptions {
  const known = parsedOptions.get(settings) ?? {};
  parsedOptions.set(settings, known);
  const file = settings.tsconfig?.file.replaceAll("\\", "/");
  return (known[format] ??= {
    ...api.convertCompilerOptionsFromJson(emitOptions(settings, format), "/").options,
    configFilePath: file,
    pathsBasePath: "/",
    suppressOutputPathCheck: true,
  });
}

/** A source file that is written in `format`, whatever its package.json says. */
export function parseAs(
  api: TypeScript,
  options: ts.CompilerOptions,
  format: Format,
  file: string,
  source: string,
  how: ts.ScriptTarget | ts.CreateSourceFileOptions,
): ts.SourceFile {
  // Nothing else can come out, and early releases of 5 would keep import() in a file that has a format.
  if (options.module === api.ModuleKind.CommonJS) return api.createSourceFile(file, source, how);
  const impliedNodeFormat = format === "module" ? api.ModuleKind.ESNext : api.ModuleKind.CommonJS;
  const given = typeof how === "object" ? how : { languageVersion: how };
  return api.createSourceFile(file, source, { ...given, impliedNodeFormat });
}

/** `name` is what an error calls the file. */
export function emit(api: TypeScript, program: ts.Program, file: string, name: string): Output {
  const source = program.getSourceFile(file)!;
  const [fault] = program.getSyntacticDiagnostics(source);
  if (fault) {
    const reason = api.flattenDiagnosticMessageText(fault.messageText, " ");
    throw unparsableFile(name, source.text.slice(0, fault.start), reason);
  }
  const written = { code: "", map: "" };
  program.emit(source, (path, text) => (written[extname(path) === ".map" ? "map" : "code"] = text));
  return outputOf(written.code, written.map);
}

/** From the two files that TypeScript has written. */
export function outputOf(code: string, map: string): Output {
  const { names, mappings } = JSON.parse(map) as Mappings;
  return { code: withoutImportOfModule(code.slice(0, code.lastIndexOf("//# sourceMappingURL="))), names, mappings };
}

/**
 * For `import x = require()` in an ES module, TypeScript adds an import of "module". The access rule would judge it
 * as the author's, though `check` can't see it.
 */
function withoutImportOfModule(code: string): string {
  const real = 'globalThis.process.getBuiltinModule("node:module").createRequire';
  return code.replace(
    /^import \{ createRequire as (_createRequire\w*) \} from "module";$(?=\nconst __require)/m,
    `const $1 = typeof ${CREATE_REQUIRE} === "function" ? ${CREATE_REQUIRE} : ${real};`,
  );
}
