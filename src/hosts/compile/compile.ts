// The one way from TypeScript and JSX to JavaScript, for `run`, plugins and `link`. The result is to behave as the
// output of tsc does, so oxc takes only the files for which it does, and TypeScript itself writes the rest.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { hasCompiledExtension } from "../../core/descriptor/index.js";
import type { Project } from "../../project/discovery/index.js";
import { parse, transformer } from "../../project/syntax/index.js";
import { digest } from "./code-cache.js";
import { detectFormat } from "./format.js";
import { needsOf, type ForeignName } from "./needs/file-needs.js";
import { Session } from "./session.js";
import { transformOptions, type Format, type Settings } from "./settings.js";
import type { SourceMap } from "./source-map.js";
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
  readonly output?: Output;
  readonly foreignNames: readonly ForeignName[];
}

export function needsCompiling(file: string): boolean {
  return hasCompiledExtension(file);
}

/**
 * `name` is the file's path, absolute or from the project's root, as errors and the output may show it.
 * Throws a SyntaxError with the code "unparsable-file".
 */
export function compile(name: string, text: string, options: CompileOptions): Compiled {
  const { project, packageType, nodeVersion = process.version.slice(1) } = options;
  const file = resolve(project.root, name);
  const source = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  const session = Session.of(project);
  const settings = session.settingsFor(file);

  const key = digest(`${settings.key} ${name} ${packageType} ${nodeVersion} ${source}`);
  const own = session.cache.remember(file, `code ${nodeVersion}`, key, () =>
    compileAlone(name, source, settings, packageType, nodeVersion),
  );
  const needsTypes = own.foreignNames.some((each) => session.foreignNames.needsTypes(each, file, settings));
  const { code, names, mappings } =
    own.output && !needsTypes
      ? own.output
      : session
          .typedCompilerFor({ settings, format: own.format, isTypeModule: packageType === "module" })
          .compile(file, source, name, digest(source));
  session.touch();
  const map = { version: 3, sources: [pathToFileURL(file).href], sourcesContent: [source], names, mappings } as const;
  return { code, map, format: own.format };
}

function compileAlone(
  name: string,
  source: string,
  settings: Settings,
  packageType: Format | undefined,
  nodeVersion: string,
): OwnResult {
  const format = detectFormat(name, source, packageType, settings.options);
  const parsed = parse(name, source, { sourceType: format });
  rejectErrors(name, source, parsed.errors, "characters");
  const needs = needsOf(source, parsed, format, settings.options);
  if (needs.compiler === "typescript-with-types") return { format, foreignNames: [] };

  // JavaScript has no types to drop.
  const foreignNames = name.endsWith(".jsx") ? [] : needs.foreignNames;
  if (needs.compiler === "oxc") {
    const how = { ...transformOptions(settings.options, nodeVersion), sourceType: format };
    const { code, map, errors, helpersUsed } = transformer().transformSync(name, source, how);
    rejectErrors(name, source, errors, "bytes");
    // A helper would have to be imported, and a warning says that the output is not quite right.
    if (errors.length === 0 && Object.keys(helpersUsed).length === 0) {
      return { format, foreignNames, output: { code, names: map!.names, mappings: map!.mappings } };
    }
  }
  return { format, foreignNames, output: emitAlone(name, source, format, settings) };
}
