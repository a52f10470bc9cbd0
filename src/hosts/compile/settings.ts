// What a tsconfig means for the code that comes out, in the terms of each compiler.
import { dirname, resolve } from "node:path";
import type { JsxOptions, TransformOptions } from "oxc-transform";
import type { Project, Tsconfig } from "../../project/discovery/index.js";
import { findTypeScript, OUTPUT_OPTIONS } from "../../project/syntax/index.js";
import type { InstalledTypeScript } from "../../project/syntax/index.js";

export type Format = "module" | "commonjs";

/** As in a tsconfig's JSON. */
export type CompilerOptions = Readonly<Record<string, unknown>>;

/** How the files of one tsconfig, or of none, are compiled. */
export interface Settings {
  readonly tsconfig: Tsconfig | undefined;
  readonly typescript: InstalledTypeScript | undefined;
  /** With the defaults of the project's TypeScript filled in, since another compiler may do the work. */
  readonly options: CompilerOptions;
  /** Differs whenever the output may. */
  readonly key: string;
}

export function settingsOf(project: Project, tsconfig: Tsconfig | undefined): Settings {
  const folder = tsconfig ? dirname(tsconfig.file) : project.root;
  const typescript = findTypeScript(project, folder);
  // An install for production leaves TypeScript out, but the code was still written for it.
  const listed = (): number => Number(/\d+/.exec(project.manifests.listing(folder, "typescript")?.wanted ?? "")?.[0]);
  const options = withDefaults(tsconfig, tsconfig !== undefined && (typescript?.major ?? listed()) < 6);
  return { tsconfig, typescript, options, key: JSON.stringify([tsconfig?.file, typescript, options]) };
}

/** TypeScript 6 has changed the defaults of `strict`, `target`, `module` and `esModuleInterop`. */
function withDefaults(tsconfig: Tsconfig | undefined, isBefore6: boolean): CompilerOptions {
  const written = Object.entries(tsconfig?.compilerOptions ?? {}).filter(([, value]) => value !== null);
  const options: Record<string, unknown> = Object.fromEntries(written);
  for (const name of ["target", "module", "jsx"]) options[name] = text(options[name])?.toLowerCase();
  const isForNode = String(options.module).startsWith("node");
  const year = yearOf(options.target) ?? (isBefore6 && !isForNode ? 2009 : Infinity);
  if (isBefore6 && year < 2015) options.module ??= "commonjs";
  options.useDefineForClassFields ??= year >= 2022;
  options.strictNullChecks ??= options.strict ?? !isBefore6;
  options.alwaysStrict ??= !isBefore6 || options.strict === true;
  options.esModuleInterop ??= !isBefore6 || options.module !== "commonjs";
  return options;
}

function yearOf(target: unknown): number | undefined {
  if (typeof target !== "string") return undefined;
  return { es3: 1999, es5: 2009, es6: 2015 }[target] ?? (Number(target.slice("es".length)) || Infinity);
}

/** Whether tsc writes CommonJS for a file whose package.json has no "type". */
export function buildsCommonJs({ module }: CompilerOptions): boolean {
  return /^(commonjs|node\d+|nodenext)$/.test(String(module));
}

/** Whether the tsconfig promises that no file's imports and exports depend on what other files declare. */
export function isIsolated(options: CompilerOptions): boolean {
  return options.isolatedModules === true || options.verbatimModuleSyntax === true;
}

/** For oxc. The output's level is that of `nodeVersion`. */
export function transformOptions(options: CompilerOptions, nodeVersion: string): TransformOptions {
  const jsx = jsxModeOf(options);
  const [pragma, pragmaFrag] = [text(options.jsxFactory), text(options.jsxFragmentFactory)];
  const runtime: JsxOptions =
    jsx === "react"
      ? { runtime: "classic", pragma, pragmaFrag }
      : { runtime: "automatic", development: jsx === "react-jsxdev", importSource: text(options.jsxImportSource) };
  return {
    target: `node${nodeVersion.replace(/-.*/, "")}`,
    sourcemap: true,
    typescript: {
      onlyRemoveTypeImports: options.verbatimModuleSyntax === true || options.preserveValueImports === true,
      jsxPragma: pragma,
      jsxPragmaFrag: pragmaFrag,
    },
    jsx: { ...runtime, throwIfNamespace: false },
  };
}

/** For TypeScript, to write one file in `format` with its source map. Paths are absolute. */
export function emitOptions({ options, tsconfig }: Settings, format: Format): CompilerOptions {
  const isRequireOnly = format === "commonjs" && options.module === "commonjs";
  // oxc's output has real classes, which those of ES5 can't extend. Above ES2022 TypeScript may leave decorators as they are.
  const year = Math.min(2022, Math.max(yearOf(options.target) ?? 2022, format === "module" ? 2018 : 2015));
  const { file, baseUrl, paths = [], rootDirs } = tsconfig ?? {};
  const typeRoots = Array.isArray(options.typeRoots) ? options.typeRoots.map(String) : undefined;
  return {
    ...Object.fromEntries(Object.entries(options).filter(([name]) => !OUTPUT_OPTIONS.test(name))),
    target: `es${year}`,
    module: isRequireOnly ? "commonjs" : "nodenext",
    moduleResolution: options.moduleResolution ?? (String(options.module).startsWith("node") ? "nodenext" : "bundler"),
    lib: options.lib ?? ["esnext", "dom"],
    jsx: jsxModeOf(options),
    baseUrl,
    paths: paths.length > 0 ? Object.fromEntries(paths) : undefined,
    rootDirs: rootDirs?.length ? rootDirs : undefined,
    typeRoots: typeRoots?.map((root) => resolve(dirname(file!), root)),
    // A file that is compiled without types, such as a plugin's, may read one at run time.
    preserveConstEnums: true,
    // The files that are named are the ones that run.
    rewriteRelativeImportExtensions: false,
    noCheck: true,
    sourceMap: true,
    newLine: "lf",
  };
}

/** "preserve" leaves JSX to a later tool. Here there is none, so the other options decide. */
function jsxModeOf({ jsx, jsxFactory }: CompilerOptions): string {
  if (jsx === "react" || jsx === "react-jsx" || jsx === "react-jsxdev") return jsx;
  return jsxFactory ? "react" : "react-jsx";
}

function text(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}
