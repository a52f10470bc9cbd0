import { dirname, resolve } from "node:path";
import type ts from "typescript";
import { codeExtensionOf, isDeclarationFile, isTypeScriptFile } from "../../../core/descriptor/index.js";
import { Inputs, readSource, unlessFaulty } from "../../../project/files/index.js";
import { loadTypeScript } from "../../../project/syntax/index.js";
import type { Format, Settings } from "../settings.js";
import { emit, parseAs, parseOptions, type Output } from "./emit.js";

/** What the files have in common that one program writes. */
export interface FileGroup {
  readonly settings: Settings;
  readonly format: Format;
  /** Whether their package.json says "type": "module". */
  readonly isTypeModule: boolean;
}

export interface ProgramRequest extends FileGroup {
  readonly roots: readonly string[];
  /** The text of files that is not, or no longer, what the disk has. */
  readonly texts: ReadonlyMap<string, string>;
  /** Asked where TypeScript finds no types by itself, as for the name of a module that isn't installed. */
  readonly findTypes: (specifier: string, importer: string) => string | undefined;
}

/** A tsconfig's files with all that they import, loaded by TypeScript. */
export interface TypedProgram {
  /** Nothing if the program lacks that text of the file. `name` is what an error calls it. */
  emit(file: string, source: string, name: string): Output | undefined;
  /** Whether it has declarations for the import whose string literal begins at `start`. */
  hasTypesFor(file: string, start: number): boolean;
  close(): void;
}

/** With TypeScript 5 or 6. All that it looks at on disk is told to `Inputs`. */
export function openProgram({ settings, format, roots, texts, findTypes }: ProgramRequest): TypedProgram {
  const api = loadTypeScript(settings.typescript);
  const options = parseOptions(api, settings, format);
  const base = api.createCompilerHost(options);
  const folder = dirname(settings.tsconfig?.file ?? roots[0]!);
  const resolutions = api.createModuleResolutionCache(folder, base.getCanonicalFileName, options);
  const readFile = (file: string): string | undefined =>
    texts.get(resolve(file)) ?? unlessFaulty(() => readSource(resolve(file), Infinity));

  const host: ts.CompilerHost = {
    ...base,
    jsDocParsingMode: api.JSDocParsingMode?.ParseNone,
    getCurrentDirectory: () => folder,
    readFile,
    fileExists: (file) => Inputs.probe("targetKind", file) === "file",
    directoryExists: (path) => Inputs.probe("targetKind", path) === "folder",
    realpath: (path) => Inputs.probe("realPath", path) ?? path,
    getDirectories: (path) => (Inputs.probe("list", path), base.getDirectories!(path)),
    getSourceFile(file, how) {
      const text = readFile(file);
      if (text === undefined) return undefined;
      return isDeclarationFile(file)
        ? api.createSourceFile(file, text, how)
        : parseAs(api, options, format, file, text, how);
    },
    resolveModuleNameLiterals: (literals, importer, redirect, _, source) =>
      literals.map((literal) => {
        const mode = api.getModeForUsageLocation(source, literal, options);
        const found = api.resolveModuleName(literal.text, importer, options, host, resolutions, redirect, mode);
        const extension = typedExtensionOf(found.resolvedModule?.resolvedFileName);
        // As packages, the project's own sources could not be written.
        if (extension) return { resolvedModule: { ...found.resolvedModule!, isExternalLibraryImport: false } };
        const file = findTypes(literal.text, resolve(importer))?.replaceAll("\\", "/");
        const other = typedExtensionOf(file);
        return other ? { resolvedModule: { resolvedFileName: file!, extension: other } } : found;
      }),
  };
  const program = api.createProgram([...roots], options, host);
  return {
    emit: (file, source, name) =>
      program.getSourceFile(file)?.text === source ? emit(api, program, file, name) : undefined,
    hasTypesFor(file, start) {
      const imports = program.getSourceFile(file)!.statements.filter(api.isImportDeclaration);
      const literal = imports.find(({ end }) => end > start)!.moduleSpecifier;
      return program.getTypeChecker().getSymbolAtLocation(literal) !== undefined;
    },
    close: () => undefined,
  };
}

function typedExtensionOf(file: string | undefined): string | undefined {
  return file !== undefined && isTypeScriptFile(file) ? codeExtensionOf(file) : undefined;
}
