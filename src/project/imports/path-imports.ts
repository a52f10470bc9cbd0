import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { extensionTwinsOf, starIn } from "../../core/descriptor/index.js";
import { didYouMean } from "../../core/diagnostics/index.js";
import type { Project, Tsconfig } from "../discovery/index.js";
import { childPath, isInside, parentPath } from "../files/index.js";
import { asFolder, findImportedFile } from "./file-finder.js";

// Imports that name a place on disk: relative and absolute paths, file URLs, and the aliases of a tsconfig.

export function isPathSpecifier(specifier: string): boolean {
  return /^(\.\.?([/\\?]|$)|\/|file:)/.test(specifier) || isAbsolute(specifier);
}

/** "?" and "#" may be part of a name, or start a suffix; "%" may be part of a name, or an escape. */
function readingsOf(specifier: string): string[] {
  if (!/[?#%]/.test(specifier)) return [specifier];
  const bare = [specifier, specifier.replace(/\?.*$/s, ""), specifier.replace(/(?!^)[?#].*$/s, "")];
  try {
    return [...new Set([...bare, decodeURIComponent(bare[2]!)])];
  } catch {
    return bare;
  }
}

export function findByPath(project: Project, importer: string, specifier: string): string | undefined {
  if (specifier.startsWith("file:")) {
    const path = pathOfUrl(specifier);
    return path && findImportedFile(project, path);
  }
  const folder = parentPath(importer) ?? importer;
  const sibling = findSibling(project, folder, specifier);
  if (sibling) return sibling;
  for (const reading of readingsOf(specifier)) {
    const path = resolve(folder, reading);
    const namesFolder = /(^|\/)\.{0,2}$/.test(reading);
    const file =
      (namesFolder ? asFolder(project, path) : undefined) ??
      findImportedFile(project, path) ??
      (isAbsolute(reading) ? findFromServedRoot(project, folder, reading) : findByTsconfig(project, importer, path));
    if (file) return file;
  }
  return undefined;
}

/** The commonest import, "./name.js", needs no more than the folder's listing. */
function findSibling({ tree }: Project, folder: string, specifier: string): string | undefined {
  if (!/^\.\/\w[\w.-]*$/.test(specifier) || !tree.isAsOnDisk) return undefined;
  const listing = tree.list(folder);
  const name = extensionTwinsOf(specifier.slice(2)).find((twin) => listing.has(twin));
  return name !== undefined && listing.get(name) === "file" && tree.isReal(folder)
    ? childPath(folder, name)
    : undefined;
}

function pathOfUrl(url: string): string | undefined {
  try {
    return resolve(fileURLToPath(url));
  } catch {
    return undefined;
  }
}

/** To a bundler, "/src/a.ts" starts at the application's folder, or at its public/. */
function findFromServedRoot(project: Project, folder: string, path: string): string | undefined {
  const served = project.manifests.nearest(folder)?.folder ?? project.root;
  return (
    findImportedFile(project, resolve(served, `.${path}`)) ?? project.tree.realFile(resolve(served, `public${path}`))
  );
}

/** `rootDirs` lays folders over each other, and `moduleSuffixes` picks a platform's file. */
function findByTsconfig(project: Project, importer: string, path: string): string | undefined {
  const tsconfig = project.tsconfigs.of(importer);
  if (!tsconfig) return undefined;
  const home = tsconfig.rootDirs.filter((root) => isInside(root, path)).sort((a, b) => b.length - a.length)[0];
  const overlaid = home === undefined ? [] : tsconfig.rootDirs.map((root) => join(root, relative(home, path)));
  return [path, ...overlaid].map((each) => findImportedFile(project, each, tsconfig.moduleSuffixes)).find(Boolean);
}

/** The file that `paths`, or else `baseUrl`, makes of a bare specifier. */
export function findByAlias(project: Project, tsconfig: Tsconfig, specifier: string): string | undefined {
  for (const reading of readingsOf(specifier)) {
    for (const path of aliasTargets(tsconfig, reading)) {
      const file = findImportedFile(project, resolve(path), tsconfig.moduleSuffixes);
      if (file) return file;
    }
  }
  return undefined;
}

/** As in TypeScript: an exact key wins, then the pattern with the longest text before its "*". */
export function aliasTargets({ paths, baseUrl }: Tsconfig, specifier: string): string[] {
  let best: { rank: number; targets: string[] } | undefined;
  for (const [pattern, targets] of paths) {
    const star = starIn(pattern, specifier);
    const rank = pattern.includes("*") ? pattern.indexOf("*") : Infinity;
    if (star === undefined || (best && best.rank >= rank)) continue;
    best = { rank, targets: targets.map((target) => target.replace(/\*(?!.*\*)/, () => star)) };
  }
  return [...(best?.targets ?? []), ...(baseUrl === undefined ? [] : [childPath(baseUrl, specifier)])];
}

export function hintForMissingFile(project: Project, importer: string, specifier: string): string {
  if (specifier.includes("\\")) return 'write paths with "/" on every system';
  if (specifier.includes("\uFFFD")) return "the file seems to be in a legacy code page: save it as UTF-8";
  const path = resolve(dirname(importer), specifier);
  const stemOf = (name: string): string => name.replace(/\.[cm]?[jt]sx?$/, "");
  const siblings = [...project.tree.list(dirname(path)).keys()].map(stemOf);
  return (
    didYouMean(stemOf(basename(path)), siblings) ??
    'correct the path; if a build makes the file, add the specifier to "virtual" in mortise.config.json'
  );
}
