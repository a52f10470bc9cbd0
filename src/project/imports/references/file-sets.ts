// References to many files at once: globs, webpack's contexts, and computed specifiers with a fixed start.
import { dirname, join, resolve } from "node:path";
import { extensionTwinsOf, matchesPattern, matchSubpath, splitSpecifier } from "../../../core/descriptor/index.js";
import { withoutCodeExtension } from "../../../core/descriptor/index.js";
import { childPath, globMatcher, isInside, objectToGlob, relativePath } from "../../files/index.js";
import type { ScannedImport } from "../../scan/index.js";
import { landingOfFile } from "../landing.js";
import type { Landing } from "../landing.js";
import { isPathSpecifier } from "../specifiers.js";
import { isOtherModulesFolder, placesOf } from "./site.js";
import type { Site } from "./site.js";

/** Tests a path with "/" that counts from the set's folder. */
type Matcher = (path: string) => boolean;

/** Cuts a pattern after the last "/" before its first wildcard. */
function split(pattern: string, wildcard: RegExp): [fixed: string, rest: string] {
  const first = pattern.search(wildcard);
  const cut = pattern.lastIndexOf("/", first < 0 ? Infinity : first) + 1;
  return [pattern.slice(0, cut), pattern.slice(cut)];
}

/** The folders that `fixed`, which ends in "/", stands for. */
function foldersOf(site: Site, fixed: string): string[] {
  const folders = fixed === "" ? [] : placesOf(site, `${fixed}_`).map((path) => dirname(path));
  const found = folders.flatMap((folder) => site.project.tree.realPath(folder) ?? []);
  return found.length > 0 || !isPathSpecifier(fixed) ? found : folders;
}

/** Files that git ignores are left out, so that a build changes no result. */
function landingsBelow(
  site: Site,
  base: string,
  matches: Matcher,
  takesFolder: (folder: string) => boolean,
): Landing[] {
  const { project } = site;
  const landings: Landing[] = [];
  for (const { path, listing, ignores } of project.folders) {
    if (!isInside(base, path) || !takesFolder(path)) continue;
    listing.forEach((kind, name) => {
      const file = childPath(path, name);
      if (kind === "file" && matches(relativePath(base, file)) && !ignores(name))
        landings.push(landingOfFile(project, file));
    });
  }
  return landings;
}

const GLOB_SIGN = /[*?[{]|[@+!]\(/;

export function globLandings(site: Site, glob: string, except: readonly string[]): Landing[] {
  if ([glob, ...except].some((each) => objectToGlob(each))) return [];
  const [fixed, rest] = split(glob.startsWith("**") ? `/${glob}` : glob, GLOB_SIGN);
  const folders = foldersOf(site, fixed);
  if (folders.length === 0) return namedLandings(site, glob.replace(/\{[^{}]*\}|\*\*\/|\?/g, "*").replace(/\*+/g, "*"));

  return folders.flatMap((base) => {
    // Most globs stay in their own module, and then the library isn't even loaded.
    let matches: Matcher | undefined;
    const isWanted: Matcher = (path) => (matches ??= globTest(site, base, rest, except))(path);
    return landingsBelow(site, base, isWanted, (folder) => isOtherModulesFolder(site, folder));
  });
}

function globTest(site: Site, base: string, rest: string, except: readonly string[]): Matcher {
  const isIncluded = globMatcher([rest]);
  const exclusions = except.flatMap((glob) => {
    const [fixed, tail] = split(glob, GLOB_SIGN);
    const matches = globMatcher([tail]);
    return (glob.startsWith("**") ? [base] : foldersOf(site, fixed)).map(
      (folder) => (file: string) => isInside(folder, file) && matches(relativePath(folder, file)),
    );
  });
  return (path) => isIncluded(path) && !exclusions.some((excludes) => excludes(join(base, path)));
}

export function contextLandings(site: Site, folder: string, context: NonNullable<ScannedImport["context"]>): Landing[] {
  const fixed = folder.replace(/\/?$/, "/");
  const folders = foldersOf(site, fixed);
  if (folders.length === 0) return namedLandings(site, `${fixed}*`);
  const filter = filterOf(context.filter);
  const matches: Matcher = (path) =>
    !filter || filter.test(`./${path}`) || filter.test(`./${withoutCodeExtension(path)}`);
  return folders.flatMap((base) =>
    landingsBelow(site, base, matches, (each) => (context.isDeep || each === base) && isOtherModulesFolder(site, each)),
  );
}

/** Nothing, which lets every file pass, for one that could take very long: it repeats a group, or much else. */
function filterOf(literal: string | undefined): RegExp | undefined {
  if (literal === undefined) return undefined;
  const end = literal.lastIndexOf("/");
  const source = literal.slice(1, end);
  // The usual way to leave files out repeats a group, but one that matches a single character.
  const signs = source.replace(/\\./g, "x").replace(/\((?:\?:)?\(\?!(?:[^()]|\([^()]*\))*\)\.\)/g, ".");
  if (/\)[*+{]/.test(signs) || signs.split(/[*+{]/).length > 5 || signs.split(/[?|]/).length > 20) return undefined;
  try {
    return new RegExp(source, literal.slice(end + 1).replace(/[gy]/g, ""));
  } catch {
    return undefined;
  }
}

/** Each "*" of `pattern` stands for any text. Only a start that lies in another module counts. */
export function fixedStartLandings(site: Site, pattern: string): Landing[] {
  const [fixed, rest] = split(pattern.replace(/\?.*$/s, ""), /\*/);
  const folders = foldersOf(site, fixed);
  if (folders.length === 0) return namedLandings(site, fixed + rest);
  return folders.flatMap((base) => (isOtherModulesFolder(site, base) ? matchesIn(site, base, rest) : []));
}

/** The files of the module that has `base`. If there are none yet, the pattern itself is judged. */
function matchesIn(site: Site, base: string, pattern: string): Landing[] {
  const { project } = site;
  const rootOf = (folder: string): unknown => {
    const owner = project.modules.ownerOfFolder(folder);
    return owner.kind === "module" && owner.reference.root;
  };
  const spellings = extensionTwinsOf(pattern);
  const matches: Matcher = (path) => {
    const stem = withoutCodeExtension(path);
    const names = [path, stem, stem.replace(/\/index$/, ""), path.replace(/\.json$/, "")];
    return spellings.some((spelling) => names.some((name) => matchesPattern(spelling, name)));
  };
  const found = landingsBelow(site, base, matches, (folder) => rootOf(folder) === rootOf(base));
  return found.length > 0 ? found : [{ ...landingOfFile(project, join(base, pattern)), file: undefined }];
}

/** A pattern that starts with the name of a module or package. By name, only what is exported can be reached. */
function namedLandings(site: Site, pattern: string): Landing[] {
  const { name, subpath } = splitSpecifier(pattern);
  if (name.includes("*") || isPathSpecifier(pattern)) return [];
  return site.locator.locateAll(site.importer, pattern, "import").flatMap((landing): Landing | Landing[] => {
    if (landing.kind !== "module" || landing.subpath === undefined) return landing;
    const { reference } = landing;
    const { exports } = reference.descriptor;
    const start = subpath.slice(0, subpath.indexOf("*"));
    const reached = exports.flatMap((entry): Landing[] => {
      const isPattern = entry.subpath.includes("*");
      const fits = isPattern ? entry.subpath.startsWith(start) : matchesPattern(subpath, entry.subpath);
      if (!fits || entry.targets.length === 0) return [];
      return isPattern
        ? [{ kind: "module", reference, subpath: entry.subpath }]
        : [...site.locator.locateAll(site.importer, name + entry.subpath.slice(1), "import")];
    });
    const target = matchSubpath(exports, subpath)?.targets[0]?.path;
    if (target === undefined) return reached.length > 0 ? reached : landing;
    const [fixed, rest] = split(target, /\*/);
    const files = matchesIn(site, resolve(reference.root, fixed), rest).filter(({ file }) => file);
    return [...reached, ...(files.length > 0 ? files : [landing])];
  });
}
