import { basename, dirname, join } from "node:path";
import type { Project, Tsconfig } from "../../../project/discovery/index.js";
import { foldersUpFrom, isInside, relativePath } from "../../../project/files/index.js";

const FOUND_BY_NAME = /^[jt]sconfig\.json$/;

export function isTsconfig(file: string): boolean {
  return FOUND_BY_NAME.test(basename(file));
}

/**
 * The tsconfigs of the image, by path. Aliases are resolved when a file runs, so each file must find the options that
 * it had. They are written with what they extend applied, since a base is often a package that isn't linked.
 */
export function flattenedTsconfigs(project: Project, files: readonly string[], base: string): Map<string, object> {
  const { tsconfigs } = project;
  // There is always one at the top, which keeps a tsconfig above the image out of it.
  const top = join(base, "tsconfig.json");
  const ofBase = tsconfigs.of(join(base, "any name.ts"));
  const filesOf = new Map<Tsconfig | undefined, string[]>();
  const paths = new Map<Tsconfig | undefined, string>([[ofBase, top]]);
  // Aliases count for these only where nothing else resolves, and so it must be in the image.
  const outsiders = new Set<string>();
  for (const file of files) {
    const { tsconfig, isIncluded } = tsconfigs.aliasing(file);
    if (!filesOf.has(tsconfig)) filesOf.set(tsconfig, []);
    filesOf.get(tsconfig)!.push(file);
    if (!isIncluded) outsiders.add(file);
    if (paths.has(tsconfig)) continue;
    const keepsPlace = tsconfig && isInside(base, tsconfig.file) && tsconfig.file !== top;
    paths.set(tsconfig, keepsPlace ? tsconfig.file : join(base, `tsconfig.${paths.size}.json`));
  }

  const byFolder = new Map([...paths].flatMap(([each, path]) => (isTsconfig(path) ? [[dirname(path), each]] : [])));
  const nearestOf = (file: string): Tsconfig | undefined =>
    byFolder.get(foldersUpFrom(file).find((folder) => byFolder.has(folder))!);
  const distant = [...filesOf].filter(([tsconfig, own]) => own.some((file) => nearestOf(file) !== tsconfig));

  return new Map(
    Array.from(paths, ([tsconfig, path]) => {
      const from = (target: string): string => `./${relativePath(dirname(path), target)}`;
      const references = distant.map(([each]) => paths.get(each)!).filter((each) => each !== top);
      const own = filesOf.get(tsconfig) ?? [];
      const included = own.filter((file) => !outsiders.has(file));
      const listsFiles = distant.length > 0 || (tsconfig && included.length < own.length);
      const written = {
        compilerOptions: tsconfig ? optionsOf(tsconfig, from, base) : {},
        // Where being nearest doesn't decide, each lists its files, and the one at the top leads to those elsewhere.
        ...(listsFiles && { files: included.map(from).sort() }),
        ...(path === top && references.length > 0 && { references: references.map((each) => ({ path: from(each) })) }),
      };
      return [path, written];
    }),
  );
}

/** A path that leaves the image would find whatever happens to lie there. */
function optionsOf(tsconfig: Tsconfig, from: (path: string) => string, base: string): object {
  const within = (paths: readonly (string | undefined)[]): string[] =>
    paths.flatMap((path) => (path !== undefined && isInside(base, path) ? from(path) : []));
  const [baseUrl] = within([tsconfig.baseUrl]);
  const fromBaseUrl = (target: string): string =>
    baseUrl === undefined ? from(target) : `./${relativePath(tsconfig.baseUrl!, target)}`;
  const paths = tsconfig.paths.map(([pattern, targets]) => [
    pattern,
    targets.filter((target) => isInside(base, target)).map(fromBaseUrl),
  ]);
  return {
    ...tsconfig.compilerOptions,
    baseUrl,
    paths: paths.length > 0 ? Object.fromEntries(paths) : undefined,
    rootDirs: tsconfig.rootDirs.length > 0 ? within(tsconfig.rootDirs) : undefined,
    rootDir: within([tsconfig.rootDir])[0],
    outDir: within(tsconfig.outDirs)[0],
    declarationDir: undefined,
  };
}
