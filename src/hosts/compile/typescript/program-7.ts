// TypeScript 7 is a program of its own. From 7.1 on its package has a synchronous client, which starts it as a child.
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { isTypeScriptFile } from "../../../core/descriptor/index.js";
import { Inputs } from "../../../project/files/index.js";
import { emitOptions } from "../settings.js";
import { unparsableFile } from "../syntax-error.js";
import { outputOf } from "./emit.js";
import type { ProgramRequest, TypedProgram } from "./program.js";

// The parts of "typescript/sync" that are used here.
interface Resolver {
  resolveModuleName(name: string, folder: string, mode: unknown, options: unknown): { resolvedModule?: Resolved };
}
interface Resolved {
  readonly resolvedFileName: string;
}
interface Program {
  getProject(): { readonly checker: { getSymbolAtPosition(file: string, position: number): unknown } };
  getSourceFile(file: string): { readonly text: string } | undefined;
  getSyntacticDiagnostics(file: string): readonly { readonly pos: number; readonly text: string }[];
  getJavaScriptEmit(files: readonly string[]): { readonly outputFiles: ReadonlyMap<string, { readonly text: string }> };
}
interface Client {
  parseJsonConfigFileContent(json: object, where: { configDirectory: string }): { readonly options: object };
  createModuleResolver(
    options: object,
    hooks?: { resolveModuleName: (...args: Parameters<Resolver["resolveModuleName"]>) => Resolved | undefined },
  ): Resolver;
  createProgram(roots: readonly string[], options: object, more: { moduleResolver: Resolver }): Program;
  close(): void;
}

/** Nothing if the project's TypeScript has no client that works. All that it looks at on disk is told to `Inputs`. */
export function openProgram7(request: ProgramRequest): TypedProgram | undefined {
  const { settings, format, roots, texts, findTypes } = request;
  const modules = settings.typescript && settings.typescript.major >= 7 && loadClient(settings.typescript.folder);
  if (!modules) return undefined;
  const { useOS } = modules.serverFS;
  const noting = (probe: "targetKind" | "realPath" | "list") => (path: string) => (Inputs.probe(probe, path), useOS);
  const folder = dirname(settings.tsconfig?.file ?? roots[0]!);
  const fs = {
    readFile: (file: string) => (Inputs.noteFile(file), texts.get(resolve(file)) ?? useOS),
    fileExists: noting("targetKind"),
    directoryExists: noting("targetKind"),
    realpath: noting("realPath"),
    getAccessibleEntries: noting("list"),
    stat: useOS,
    writeFile: modules.serverFS.noop,
    removeFile: modules.serverFS.noop,
  };
  let client: Client;
  try {
    client = new modules.API({ cwd: folder, fs });
  } catch {
    // Its program is an optional dependency, which an install may have left out.
    return undefined;
  }

  // A file's format can't be set here. CommonJS is what nodenext gives it anyway, but an ES module may lack its "type".
  const compilerOptions = {
    ...emitOptions(settings, format),
    ...(format === "module" && !request.isTypeModule && { module: "esnext" }),
  };
  const parsed = client.parseJsonConfigFileContent({ compilerOptions, files: [] }, { configDirectory: folder });
  const options = { ...parsed.options, suppressOutputPathCheck: true };
  const ownResolver = client.createModuleResolver(options);
  const moduleResolver = client.createModuleResolver(options, {
    resolveModuleName(name, from, mode, context) {
      const found = ownResolver.resolveModuleName(name, from, mode, context).resolvedModule?.resolvedFileName;
      const file =
        found && isTypeScriptFile(found) ? found : (findTypes(name, join(resolve(from), "index.ts")) ?? found);
      return file === undefined ? undefined : { resolvedFileName: file };
    },
  });
  const program = client.createProgram(roots, options, { moduleResolver });

  return {
    emit(file, source, name) {
      if (program.getSourceFile(file)?.text !== source) return undefined;
      const [fault] = program.getSyntacticDiagnostics(file);
      if (fault) throw unparsableFile(name, source.slice(0, fault.pos), fault.text);
      const written = [...program.getJavaScriptEmit([file]).outputFiles];
      const [code, map] = [false, true].map(
        (isMap) => written.find(([path]) => path.endsWith(".map") === isMap)?.[1].text,
      );
      return code === undefined || map === undefined ? undefined : outputOf(code, map);
    },
    hasTypesFor: (file, start) => program.getProject().checker.getSymbolAtPosition(file, start + 1) !== undefined,
    close: () => client.close(),
  };
}

function loadClient(
  folder: string,
): { API: new (options: object) => Client; serverFS: Record<"useOS" | "noop", unknown> } | undefined {
  const own = createRequire(join(folder, "package.json"));
  try {
    // mortise-ignore dynamic-import: parts of the project's TypeScript
    const load = (name: string): object => createRequire(import.meta.url)(own.resolve(name));
    return { ...load("typescript/sync"), ...load("typescript/fs") } as ReturnType<typeof loadClient>;
  } catch {
    return undefined;
  }
}
