// The one way from TypeScript and JSX to JavaScript, for `run`, plugins and `link`. The result is to behave as the
// output of tsc does, so oxc takes only the files for which it does, and TypeScript itself writes the rest.
import { isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { hasCompiledExtension, isTypeScriptFile } from "../../core/descriptor/index.js";
import type { Project } from "../../project/discovery/index.js";
import { parse, transformer } from "../../project/syntax/index.js";
import { findBlanks, withBlanks, type Blanks } from "./blanks.js";
import { digest } from "./code-cache.js";
import { detectFormat } from "./format.js";
import { needsOf, type ForeignName } from "./needs/file-needs.js";
import { Session } from "./session.js";
import { transformOptions, type Format, type Settings } from "./settings.js";
import { withInlineSourceMap, type SourceMap } from "./source-map.js";
import { rejectErrors } from "./syntax-error.js";
import { emitAlone, type Output } from "./typescript/emit.js";

export interface CompileOptions {
  readonly project: Project;
  /** The "type" of the nearest package.json. */
  readonly packageType?: Format;
  /** The oldest release of Node that the output is for. Default: the running one. */
  readonly nodeVersion?: string;
}

export interface Compiled {
  readonly code: string;
  readonly map: SourceMap;
  readonly format: Format;
}

/** What follows from a file's text and settings alone. */
interface OwnResult {
  readonly format: Format;
  /** Absent if the file needs types in any case. */
  readonly output?: Output | { readonly blanks: Blanks };
  readonly foreignNames: readonly ForeignName[];
}

interface Request extends CompileOptions {
  readonly name: string;
  readonly source: string;
  readonly nodeVersion: string;
  /** Whether the output will run under the file's own name, so that it needs no map if no position moves. */
  readonly runsInPlace: boolean;
}

export function needsCompiling(file: string): boolean {
  return hasCompiledExtension(file);
}

/**
 * `name` is the file's path, absolute or from the project's root, as errors and the output may show it.
 * Throws a SyntaxError with the code "unparsable-file".
 */
export function compile(name: string, text: string, options: CompileOptions): Compiled {
  const request = requestFor(name, text, options, false);
  const { format, output } = compileWithCache(request);
  const { code, names, mappings } = output as Output;
  const sources = [pathToFileURL(resolve(options.project.root, name)).href];
  return { code, format, map: { version: 3, sources, sourcesContent: [request.source], names, mappings } };
}

/** As `compile`, for Node to run in place of the file at the absolute path `file`. A source map is written into the code. */
export function compileInPlace(file: string, text: string, options: CompileOptions): Omit<Compiled, "map"> {
  const request = requestFor(file, text, options, true);
  const { format, output } = compileWithCache(request);
  if ("blanks" in output) return { format, code: withBlanks(request.source, output.blanks) };
  const { code, names, mappings } = output;
  const map: SourceMap = {
    version: 3,
    sources: [pathToFileURL(file).href],
    sourcesContent: [request.source],
    names,
    mappings,
  };
  return { format, code: withInlineSourceMap({ code, map }) };
}

function requestFor(name: string, text: string, options: CompileOptions, runsInPlace: boolean): Request {
  const { project, packageType, nodeVersion = process.version.slice(1) } = options;
  const source = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  return { project, packageType, nodeVersion, name, source, runsInPlace };
}

function compileWithCache(request: Request): Required<Pick<OwnResult, "format" | "output">> {
  const { project, name, source, packageType, nodeVersion, runsInPlace } = request;
  const file = isAbsolute(name) ? name : resolve(project.root, name);
  const session = Session.of(project);
  const settings = session.settingsFor(file);

  const key = digest(`${settings.key} ${name} ${packageType} ${nodeVersion} ${source}`);
  // One entry for each major release of Node, so that switching between two compiles nothing.
  const kind = `${runsInPlace ? "run" : "code"}-${Number.parseInt(nodeVersion)}`;
  const { format, output, foreignNames } = session.cache.remember(file, kind, key, () =>
    compileAlone(request, settings),
  );
  const isEnough = output && !foreignNames.some((each) => session.foreignNames.needsTypes(each, file, settings));
  const group = { settings, format, isTypeModule: packageType === "module" };
  const final = isEnough ? output : session.typedCompilerFor(group).compile(file, source, name, digest(source));
  session.touch();
  return { format, output: final };
}

function compileAlone({ name, source, packageType, nodeVersion, runsInPlace }: Request, settings: Settings): OwnResult {
  const format = detectFormat(name, source, packageType, settings.options);
  const parsed = parse(name, source, { sourceType: format });
  rejectErrors(name, source, parsed.errors, "characters");
  const needs = needsOf(source, parsed, format, settings.options);
  const hasTypes = isTypeScriptFile(name);
  if (hasTypes && needs.compiler === "typescript-with-types") return { format, foreignNames: [] };

  const foreignNames = hasTypes ? needs.foreignNames : [];
  if (needs.compiler === "oxc") {
    const how = { ...transformOptions(settings.options, nodeVersion), sourceType: format };
    const blanks = runsInPlace && !name.endsWith("x") && findBlanks(name, source, parsed, how);
    if (blanks) return { format, foreignNames, output: { blanks } };
    const { code, map, errors, helpersUsed } = transformer().transformSync(name, source, how);
    rejectErrors(name, source, errors, "bytes");
    // A helper would have to be imported, and a warning says that the output is not quite right.
    if (errors.length === 0 && Object.keys(helpersUsed).length === 0) {
      return { format, foreignNames, output: { code, names: map!.names, mappings: map!.mappings } };
    }
  }
  return { format, foreignNames, output: emitAlone(name, source, format, settings) };
}
