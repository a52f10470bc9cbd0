import { join, relative, resolve, sep } from "node:path";
import { entryFieldsOf } from "../../core/descriptor/index.js";
import type { Aliases, Manifest, Project } from "../discovery/index.js";
import { isInside, isJsonObject, isPlainPath, resolvePath } from "../files/index.js";

/** The absolute paths that `paths` makes of a specifier. */
export function mappedPaths({ paths }: Aliases, specifier: string): readonly string[] {
  const alias = aliasFor(paths, specifier);
  if (!alias) return [];
  const star = specifier.slice(alias.prefix.length, specifier.length - (alias.suffix?.length ?? 0));
  const isPlain = sep === "/" && isPlainPath(star);
  return alias.targets.map((target) => {
    const at = star === "" ? -1 : target.lastIndexOf("*");
    const path = at < 0 ? target : target.slice(0, at) + star + target.slice(at + 1);
    return isPlain || at < 0 ? path : resolve(path);
  });
}

/** Those, and then the one under `baseUrl`. */
export function aliasedPaths(aliases: Aliases, specifier: string): readonly string[] {
  const mapped = mappedPaths(aliases, specifier);
  const { baseUrl } = aliases;
  return baseUrl === undefined || specifier.startsWith("/")
    ? mapped
    : [...mapped, resolvePath(baseUrl, `./${specifier}`)];
}

/** Whether a key of `paths` is meant for this specifier. "*" is a place to try for any name, like `baseUrl`. */
export function claims({ paths }: Aliases, specifier: string): boolean {
  return !!aliasFor(paths, specifier)?.prefix;
}

/** The other paths that `rootDirs` lays over `path`, each with its root. */
export function overlaidPaths({ rootDirs }: Aliases, path: string): { root: string; path: string }[] {
  const home = rootDirs.filter((root) => isInside(root, path)).sort((a, b) => b.length - a.length)[0];
  if (home === undefined) return [];
  return rootDirs.filter((root) => root !== home).map((root) => ({ root, path: join(root, relative(home, path)) }));
}

/** Where the `typesVersions` of a package.json send TypeScript, of any version, for a subpath. */
export function typesVersionsOf(manifest: Manifest | undefined, subpath: string): string[] {
  if (!manifest || !isJsonObject(manifest.fields.typesVersions)) return [];
  const { folder, fields } = manifest;
  const asked = subpath === "." ? [...entryFieldsOf(fields).map(({ path }) => path), "./index"] : [subpath];
  return Object.values(manifest.fields.typesVersions)
    .filter(isJsonObject)
    .flatMap((map) => {
      const paths = Object.entries(map).map(([key, targets]): [string, string[]] => [
        key,
        [targets].flat().flatMap((target) => (typeof target === "string" ? resolve(folder, target) : [])),
      ]);
      return asked.flatMap((path) => mappedPaths({ paths, rootDirs: [] }, path.slice(2)));
    });
}

interface Alias {
  readonly prefix: string;
  /** Absent for a key without "*". */
  readonly suffix?: string;
  readonly targets: readonly string[];
}

const tables = new WeakMap<Aliases["paths"], { exact: Map<string, Alias>; patterns: Alias[] }>();

/** As in TypeScript: an exact key wins, then the pattern with the longest text before its "*". */
function aliasFor(paths: Aliases["paths"], specifier: string): Alias | undefined {
  if (paths.length === 0) return undefined;
  let table = tables.get(paths);
  if (!table) {
    tables.set(paths, (table = { exact: new Map(), patterns: [] }));
    for (const [key, targets] of paths) {
      const [prefix = "", suffix, ...more] = key.split("*");
      if (suffix === undefined) table.exact.set(key, { prefix, targets });
      else if (more.length === 0) table.patterns.push({ prefix, suffix, targets });
    }
    table.patterns.sort((a, b) => b.prefix.length - a.prefix.length);
  }
  const fits = ({ prefix, suffix = "" }: Alias): boolean =>
    specifier.startsWith(prefix) && specifier.endsWith(suffix) && specifier.length >= prefix.length + suffix.length;
  return table.exact.get(specifier) ?? table.patterns.find(fits);
}

interface Framework {
  /** Each name stands for the first of its folders that is there. */
  readonly aliases: Readonly<Record<string, readonly string[]>>;
  readonly generatedTypes?: string;
}

/** These keep their aliases in code, or in a tsconfig that they generate. By the package that brings them. */
const FRAMEWORKS: Readonly<Record<string, Framework>> = {
  "@sveltejs/kit": { aliases: { $lib: ["src/lib"] }, generatedTypes: ".svelte-kit/types" },
  nuxt: { aliases: { "~": ["app", "."], "@": ["app", "."], "~~": ["."], "@@": ["."], "#shared": ["shared"] } },
  "@docusaurus/core": { aliases: { "@site": ["."] } },
};

/** The default aliases of the frameworks that a package.json above `from` lists. */
export function frameworkAliasesOf({ manifests, tree }: Project, from: string): Aliases[] {
  return Object.entries(FRAMEWORKS).flatMap(([name, { aliases, generatedTypes }]) => {
    const home = manifests.listing(from, name)?.manifest.folder;
    if (home === undefined) return [];
    const paths = Object.entries(aliases).flatMap(([key, folders]): Aliases["paths"] => {
      const folder = folders.map((each) => resolve(home, each)).find((each) => tree.isFolder(each));
      if (folder === undefined) return [];
      return [
        [key, [folder]],
        [`${key}/*`, [join(folder, "*")]],
      ];
    });
    return { paths, rootDirs: generatedTypes ? [home, resolve(home, generatedTypes)] : [] };
  });
}
