import { isJsonObject, resolvePath } from "../files/index.js";
import type { JsonObject } from "../files/index.js";
import { patternMatcher } from "./tsconfig-patterns.js";

/** The settings that give files other names. Every path in them is absolute. */
export interface Aliases {
  readonly baseUrl?: string;
  readonly paths: readonly (readonly [pattern: string, targets: readonly string[]])[];
  readonly rootDirs: readonly string[];
  readonly moduleSuffixes?: readonly string[];
  /** In an ES module, TypeScript passes over a path that lacks its extension, as Node would. */
  readonly needsExtensions?: boolean;
}

/** A tsconfig or jsconfig with what it extends applied. Every path in it is absolute. */
export interface Tsconfig extends Aliases {
  readonly file: string;
  readonly folder: string;
  /** The file itself and all that it extends. */
  readonly chain: readonly string[];
  /** As written; the fields below hold the paths among them. */
  readonly compilerOptions: JsonObject;
  readonly rootDir?: string;
  readonly outDirs: readonly string[];
  readonly customConditions: readonly string[];
  readonly moduleSuffixes: readonly string[];
  readonly references: readonly string[];
  readonly include: readonly string[];
  readonly files: readonly string[];
  /** Whether it says which files it is for. Otherwise it takes all that are below it. */
  readonly namesFiles: boolean;
  /** Whether `files`, `include` and `exclude` take in the file. */
  readonly covers: (file: string) => boolean;
}

/** One file of an `extends` chain. */
export interface TsconfigPart {
  readonly file: string;
  readonly folder: string;
  readonly fields: JsonObject;
}

const CONFIG_DIR = "${configDir}";
const NO_PATHS: Aliases["paths"] = [];

export function stringsOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.filter((item) => typeof item === "string");
  return typeof value === "string" ? [value] : [];
}

function absolutePath(folder: string, path: string, configDir: string): string {
  return resolvePath(folder, path.replace(CONFIG_DIR, () => configDir).replaceAll("\\", "/"));
}

/** By `paths` as written, and the folder that they count from. Hundreds of tsconfigs may extend one with hundreds of them. */
const sharedPaths = new WeakMap<JsonObject, Map<string, Aliases["paths"]>>();

function absolutePaths(written: unknown, folder: string, configDir: string): Aliases["paths"] {
  if (!isJsonObject(written)) return NO_PATHS;
  const byFolder = sharedPaths.get(written) ?? new Map<string, Aliases["paths"]>();
  let paths = byFolder.get(folder);
  if (!paths) {
    paths = Object.entries(written).map(([pattern, targets]) => [
      pattern,
      stringsOf(targets).map((target) => absolutePath(folder, target, configDir)),
    ]);
    if (!JSON.stringify(written).includes(CONFIG_DIR)) sharedPaths.set(written, byFolder.set(folder, paths));
  }
  return paths;
}

/** `parts` run from the file itself to its furthest base. A path counts from the file that has it. */
export function mergeTsconfig(file: string, parts: readonly [TsconfigPart, ...TsconfigPart[]]): Tsconfig {
  const own = parts[0];
  const options = parts.map(({ file, folder, fields }) => ({
    file,
    folder,
    fields: isJsonObject(fields.compilerOptions) ? fields.compilerOptions : {},
  }));
  const absolute = (folder: string, path: string): string => absolutePath(folder, path, own.folder);
  const setter = (among: readonly TsconfigPart[], key: string): TsconfigPart | undefined =>
    among.find(({ fields }) => fields[key] !== undefined);
  const pathsOf = (among: readonly TsconfigPart[], key: string): string[] => {
    const part = setter(among, key);
    return part ? stringsOf(part.fields[key]).map((path) => absolute(part.folder, path)) : [];
  };

  const [baseUrl] = pathsOf(options, "baseUrl");
  const aliases = setter(options, "paths");
  const compilerOptions: JsonObject = Object.assign({}, ...options.map(({ fields }) => fields).reverse());
  const files = pathsOf(parts, "files");
  const listed = new Set(files);
  const namesFiles = !!(setter(parts, "include") ?? setter(parts, "files"));
  const include = namesFiles ? pathsOf(parts, "include") : [own.folder];
  const references = Array.isArray(own.fields.references) ? own.fields.references.filter(isJsonObject) : [];
  const [included, excluded] = [patternMatcher(include), patternMatcher(pathsOf(parts, "exclude"))];
  return {
    file,
    folder: own.folder,
    chain: parts.map((part) => part.file),
    compilerOptions,
    baseUrl,
    paths: aliases ? absolutePaths(aliases.fields.paths, baseUrl ?? aliases.folder, own.folder) : NO_PATHS,
    rootDirs: pathsOf(options, "rootDirs"),
    rootDir: pathsOf(options, "rootDir")[0],
    outDirs: [...pathsOf(options, "outDir"), ...pathsOf(options, "declarationDir")],
    customConditions: stringsOf(compilerOptions.customConditions),
    moduleSuffixes: stringsOf(compilerOptions.moduleSuffixes),
    needsExtensions: /^node(1[68]|2\d|next)$/i.test(String(compilerOptions.moduleResolution ?? compilerOptions.module)),
    references: references.flatMap(({ path }) => stringsOf(path)).map((path) => absolute(own.folder, path)),
    include,
    files,
    namesFiles,
    covers: (path) => (listed.size > 0 && listed.has(path)) || (included(path) && !excluded(path)),
  };
}
