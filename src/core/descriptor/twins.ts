import { codeExtensionOf, isDeclarationFile, TWIN_EXTENSIONS, withoutCodeExtension } from "./extensions.js";

/** Where a module's sources are built to. Both are given from its root: folders, as "./" or "./dist/", or one file each. */
export interface BuildLayout {
  readonly rootDir: string;
  readonly outDir: string;
  /** Inferred from package.json and not stated by a tsconfig: a bundler may have picked any extension. */
  readonly bundled: boolean;
}

const FAMILY_OF = new Map(TWIN_EXTENSIONS.flatMap((family) => family.map((extension) => [extension, family])));

/** `path` itself, then the same file under the extensions that compiling gives or takes. */
export function extensionTwinsOf(path: string): string[] {
  const extension = codeExtensionOf(path);
  if (!extension) return [path];
  const stem = path.slice(0, -extension.length);
  const twins = [path];
  for (const other of FAMILY_OF.get(extension) ?? []) if (other !== extension) twins.push(stem + other);
  return twins;
}

const ALL_EXTENSIONS = TWIN_EXTENSIONS.flat();

function bundledTwinsOf(path: string): string[] {
  const stem = withoutCodeExtension(path);
  if (stem === path) return [path];
  const other = stem.endsWith("/index") ? stem.slice(0, -"/index".length) : `${stem}/index`;
  return ALL_EXTENSIONS.map((extension) => stem + extension).concat(ALL_EXTENSIONS.map((it) => other + it));
}

const knownTwins = new WeakMap<readonly BuildLayout[], Map<string, readonly string[]>>();

/** Every name that the file at `path` ("./…", from a module's root) has as source or as built; `path` comes first. */
export function twinsOf(path: string, layouts: readonly BuildLayout[]): readonly string[] {
  let known = knownTwins.get(layouts);
  if (!known) knownTwins.set(layouts, (known = new Map()));
  let twins = known.get(path);
  if (!twins) known.set(path, (twins = findTwins(path, layouts)));
  return twins;
}

function findTwins(path: string, layouts: readonly BuildLayout[]): string[] {
  const twins = new Set(extensionTwinsOf(path));
  const isBuilt = layouts.some(({ outDir }) => path.startsWith(outDir));
  for (const { rootDir, outDir, bundled } of layouts) {
    const from = isBuilt ? outDir : rootDir;
    if (!path.startsWith(from)) continue;
    const to = isBuilt ? rootDir : outDir;
    const moved = to + path.slice(from.length);
    for (const twin of bundled ? bundledTwinsOf(moved) : extensionTwinsOf(moved))
      if (twin.startsWith(to)) twins.add(twin);
  }
  // A declaration file can't run, so any other twin is better.
  const runnable: string[] = [];
  const declarations: string[] = [];
  twins.forEach((twin) => (twin !== path && isDeclarationFile(twin) ? declarations : runnable).push(twin));
  return runnable.concat(declarations);
}
