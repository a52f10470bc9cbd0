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

function bundledTwinsOf(path: string): string[] {
  const stem = withoutCodeExtension(path);
  if (stem === path) return [path];
  const stems = [stem, stem.endsWith("/index") ? stem.slice(0, -"/index".length) : `${stem}/index`];
  return stems.flatMap((each) => TWIN_EXTENSIONS.flat().map((extension) => each + extension));
}

/** Every name that the file at `path` ("./…", from a module's root) has as source or as built; `path` comes first. */
export function twinsOf(path: string, layouts: readonly BuildLayout[]): string[] {
  const moved = (from: string, to: string, file: string, { bundled }: BuildLayout): string[] => {
    const twin = to + file.slice(from.length);
    return (bundled ? bundledTwinsOf(twin) : extensionTwinsOf(twin)).filter((each) => each.startsWith(to));
  };
  const building = layouts.filter(({ outDir }) => path.startsWith(outDir));
  const twins =
    building.length > 0
      ? building.flatMap((layout) => moved(layout.outDir, layout.rootDir, path, layout))
      : layouts.flatMap((layout) =>
          path.startsWith(layout.rootDir) ? moved(layout.rootDir, layout.outDir, path, layout) : [],
        );
  const all = [...new Set([...extensionTwinsOf(path).slice(1), ...twins])];
  // A declaration file can't run, so any other twin is better.
  return [path, ...all.filter((twin) => !isDeclarationFile(twin)), ...all.filter(isDeclarationFile)];
}
