// What could be reached by a path, or by an alias for one.
import { basename, resolve } from "node:path";
import {
  codeExtensionOf,
  isCodeFile,
  isComponentFile,
  isDeclarationFile,
  isTypeScriptFile,
  PLATFORM_SUFFIXES,
} from "../../core/descriptor/index.js";
import type { Aliases, Project } from "../discovery/index.js";
import { relativePath, resolvePath } from "../files/index.js";
import { aliasedPaths, mappedPaths, overlaidPaths } from "./aliases.js";
import { reachableFiles } from "./file-finder.js";
import { EXEMPT, landingOfFile } from "./landing.js";
import type { Landing } from "./landing.js";
import { isGenerated, missingLandings, withExportedPath } from "./missing-files.js";
import { namesFolder, pathOfUrl } from "./node-resolution.js";
import type { ImportSite } from "./site.js";
import { readingsOf, servedPaths, withoutQuery } from "./specifiers.js";

/** The landings of a relative path as it stands, by no tool's settings. At least one. */
export function whatIsAt(site: ImportSite, specifier: string): readonly Landing[] {
  const path = resolvePath(site.folder, withoutQuery(specifier));
  const found = landingsAt(site, path);
  return found.length > 0 ? found : missingLandings(site, path, specifier);
}

export function byPath(site: ImportSite, specifier: string, isOfTypes: boolean): readonly Landing[] {
  const { project, folder } = site;
  const isUrl = specifier.startsWith("file:");
  const readings = isUrl ? [pathOfUrl(folder, specifier.replace(/\/$/, "")) ?? specifier] : readingsOf(specifier);
  for (const reading of readings) {
    const found = landingsAt(site, resolvePath(folder, reading), namesFolder(reading));
    if (found.length > 0) return found;
  }

  const reading = readings.at(-1)!;
  const path = resolvePath(folder, reading);
  const settings = [...site.tsconfigs, ...site.otherAliases()];
  const overlaid = settings.flatMap((aliases) => overlaidPaths(aliases, path));
  const aliased = specifier.startsWith("/") ? settings.flatMap((aliases) => mappedPaths(aliases, reading)) : [];
  for (const other of [...servedPaths(site, reading), ...overlaid.map((each) => each.path), ...aliased]) {
    const found = landingsAt(site, other);
    if (found.length > 0) return beside(site, found, []);
  }
  // A package that a React Native application shares need not list it.
  const isShared = site.viewpoint.platforms.suffixes.length === 0 && project.knowsPackage("react-native");
  const ofPlatforms = isShared ? findLandingsAt(project, PLATFORM_SUFFIXES, path, false) : [];
  if (ofPlatforms.length > 0) return ofPlatforms;

  // Routers write the types of each route into a root of their own, which has no code for other imports.
  const generated = overlaid.find(
    (it) => (isOfTypes || basename(it.root) !== "types") && isGenerated(project, it.path),
  );
  const missing = missingLandings(site, aliased[0] ?? path, specifier);
  if (!generated || missing[0]!.file !== undefined) return missing;
  return missing[0]!.kind === "module" ? [missing[0]!] : [EXEMPT];
}

/** The landings on whatever is at the absolute `path`. */
export function landingsAt(site: ImportSite, path: string, isFolder = false): readonly Landing[] {
  const { atPaths, suffixes } = site.viewpoint.platforms;
  const key = isFolder ? `${path}\0` : path;
  let landings = atPaths.get(key);
  if (!landings) atPaths.set(key, (landings = findLandingsAt(site.project, suffixes, path, isFolder)));
  return landings;
}

function findLandingsAt(
  project: Project,
  suffixes: readonly string[],
  path: string,
  isFolder: boolean,
): readonly Landing[] {
  return reachableFiles(project, path, { suffixes, isFolder }).map((file) => {
    const landing = landingOfFile(project, file);
    if (landing.kind !== "module" || suffixes.length === 0) return landing;
    // To export "./Sheet.tsx" is to export it for every platform.
    const plain = suffixes
      .filter((it) => landing.path!.includes(`${it}.`))
      .map((it) => landing.path!.replace(`${it}.`, "."));
    return plain.length > 0 ? withExportedPath(landing, plain) : landing;
  });
}

export function byOwnAliases(site: ImportSite, specifier: string): readonly Landing[] {
  const { tsconfigs } = site;
  return tsconfigs.length === 1
    ? byAlias(site, tsconfigs[0]!, specifier)
    : tsconfigs.flatMap((tsconfig) => byAlias(site, tsconfig, specifier));
}

/** TypeScript takes the first target that has types, and other tools the first that has code. */
export function byAlias(site: ImportSite, aliases: Aliases, specifier: string): readonly Landing[] {
  if (aliases.paths.length === 0 && aliases.baseUrl === undefined) return [];
  return site.viewpoint.platforms.once(aliases, specifier, () => findByAlias(site, aliases, specifier));
}

function findByAlias(site: ImportSite, aliases: Aliases, specifier: string): readonly Landing[] {
  const found: Landing[] = [];
  let hasCode = false;
  for (const reading of readingsOf(specifier)) {
    for (const path of aliasedPaths(aliases, reading)) {
      const landings = landingsAt(site, path);
      found.push(...(hasCode ? landings.filter(({ file = "" }) => isTypeScriptFile(file)) : landings));
      if (aliases.needsExtensions && !codeExtensionOf(path)) continue;
      hasCode ||= landings.some(({ file = "" }) => isScript(file));
      if (hasCode && found.some(({ file = "" }) => isTypeScriptFile(file))) return found;
    }
  }
  return found;
}

export function isScript(file: string): boolean {
  return isCodeFile(file) || isComponentFile(file);
}

/**
 * What aliases lead to, together with what the `plain` specifier does. An alias to declarations or build output in no
 * module only tells TypeScript about the real thing, and what a tool has generated belongs to nobody.
 */
export function beside(
  { project }: ImportSite,
  aliased: readonly Landing[],
  plain: readonly Landing[],
): readonly Landing[] {
  if (aliased.length === 0) return plain;
  const named = plain.find((landing) => landing.kind === "module");
  const kept = aliased.flatMap((landing): Landing | [] => {
    const { file = "" } = landing;
    if (landing.kind === "module" && named?.reference.root === landing.reference.root && isDeclarationFile(file))
      return { ...landing, subpath: named.subpath };
    // It only picks among the files of the package that was named.
    if (landing.kind === "package") return plain.length > 0 ? [] : landing;
    if (landing.kind !== "unowned") return landing;
    if (plain.length > 0) return isScript(file) && !project.isGitIgnored(file) ? landing : [];
    return project.isGitIgnored(file) ? generatedLanding(project, file) : landing;
  });
  // Where an alias has code for the name, the name itself counts only if something is behind it.
  const isTaken = kept.some(({ file }) => file !== undefined && !isDeclarationFile(file));
  const isThere = (it: Landing): boolean => it.kind !== "unresolved" && (it.kind !== "module" || it.file !== undefined);
  return [...kept, ...(isTaken ? plain.filter(isThere) : plain)];
}

/** "dist/libs/cart" is what the module in "libs/cart" is built to. */
export function generatedLanding({ root, modules }: Project, path: string): Landing {
  const [, ...below] = relativePath(root, path).split("/");
  const owner = below.length > 0 ? modules.ownerOfFolder(resolve(root, ...below)) : undefined;
  if (owner?.kind !== "module" || owner.reference.root === root) return EXEMPT;
  const inModule = relativePath(owner.reference.root, resolve(root, ...below));
  const isEntry = /^((src\/)?index\.[\w.]+)?$/.test(inModule);
  return { kind: "module", reference: owner.reference, ...(isEntry ? { subpath: "." } : { path: `./${inModule}` }) };
}
