// What runs: the one file that Node loads. Our own ways to find a file come in only where Node finds none.
import { isBuiltin } from "node:module";
import {
  extensionTwinsOf,
  isCodeFile,
  isTypeScriptFile,
  matchSubpath,
  splitSpecifier,
  subpathMapOf,
} from "../../core/descriptor/index.js";
import type { Aliases } from "../discovery/index.js";
import { pluggedPackage, resolvePath } from "../files/index.js";
import { aliasedPaths, overlaidPaths } from "./aliases.js";
import { findImportedFile } from "./file-finder.js";
import { builtinLanding, EXEMPT, landingOfFile } from "./landing.js";
import type { Landing } from "./landing.js";
import { fileOfPackage, fileOfPath, mappedTarget, namesFolder, pathOfUrl } from "./node-resolution.js";
import type { FileAt } from "./node-resolution.js";
import {
  describedFile,
  hidesSubpath,
  landingByName,
  landingByPackage,
  publishedFile,
  targetFile,
} from "./package-files.js";
import type { Conditions } from "./package-files.js";
import { isJudgedByFile, meaningOf } from "./package-names.js";
import type { Named } from "./package-names.js";
import type { ImportSite } from "./site.js";
import { isPathSpecifier, leavesPackage, readingsOf, servedPaths, withoutQuery } from "./specifiers.js";

/** Nothing if no file can run for it. `active` are the conditions that hold, "import" or "require" among them. */
export function whatRuns(site: ImportSite, specifier: string, active: readonly string[]): Landing | undefined {
  if (isBuiltin(specifier)) return builtinLanding(specifier);
  if (isPathSpecifier(specifier)) {
    const file = byPath(site, specifier, active.includes("require"));
    return file === undefined ? undefined : landingOfFile(site.project, file);
  }
  const conditions = { active, custom: site.including[0]?.customConditions };
  const alias = (): Landing | undefined => byAlias(site, site.including, specifier);
  const landing = specifier.startsWith("#")
    ? byImports(site, withoutQuery(specifier), conditions, alias)
    : byName(site, withoutQuery(specifier), conditions, alias);
  return landing ?? byAlias(site, site.otherAliases(), specifier);
}

function byPath(site: ImportSite, specifier: string, isRequired: boolean): string | undefined {
  const { project, folder } = site;
  const byNode = fileOfPath(project, folder, specifier, isRequired, filesOnceBuilt(site));
  if (byNode) return byNode;

  const isUrl = specifier.startsWith("file:");
  for (const reading of isUrl ? [specifier.replace(/\/$/, "")] : readingsOf(specifier)) {
    const path = isUrl ? pathOfUrl(folder, reading) : resolvePath(folder, reading);
    if (path === undefined) continue;
    const search = { isFolder: namesFolder(reading), mustRun: true };
    const file = findImportedFile(project, path, search) ?? elsewhere(site, reading, path);
    if (file) return file;
  }
  return specifier.startsWith("/")
    ? byAlias(site, [...site.including, ...site.otherAliases()], specifier)?.file
    : undefined;
}

/** Under a bundler's root, in another of the `rootDirs`, or with one of the `moduleSuffixes`. */
function elsewhere(site: ImportSite, specifier: string, path: string): string | undefined {
  const { project } = site;
  const tsconfig = site.including[0] ?? project.tsconfigs.of(site.importer.file);
  const overlaid = tsconfig ? [path, ...overlaidPaths(tsconfig, path).map((each) => each.path)] : [];
  const search = { suffixes: tsconfig?.moduleSuffixes, mustRun: true };
  return [...servedPaths(site, specifier), ...overlaid]
    .map((it) => findImportedFile(project, it, search))
    .find(Boolean);
}

/** The files as Node would see them after a build, each by its source. */
function filesOnceBuilt(site: ImportSite): FileAt {
  const { tree, modules } = site.project;
  if (!isTypeScriptFile(site.importer.file)) return (path) => tree.realFile(path);
  return (path) => {
    const present = tree.realFile(path);
    if (isTypeScriptFile(path) || (present && !site.isBuiltByTsc)) return present;
    for (const twin of extensionTwinsOf(path)) {
      const source = isTypeScriptFile(twin) && isCodeFile(twin) ? tree.realFile(twin) : undefined;
      if (source === undefined) continue;
      // What another module has built is what its other importers get.
      const rootOf = (file: string): unknown => (modules.ownerOf(file) as { reference?: unknown }).reference;
      return present && rootOf(present) !== rootOf(site.importer.file) ? present : source;
    }
    return present;
  };
}

function byAlias(site: ImportSite, among: Iterable<Aliases>, specifier: string): Landing | undefined {
  for (const aliases of among) {
    const search = { suffixes: aliases.moduleSuffixes, mustRun: true };
    for (const path of readingsOf(specifier).flatMap((reading) => aliasedPaths(aliases, reading))) {
      const file = findImportedFile(site.project, path, search);
      if (file) return landingOfFile(site.project, file);
    }
  }
  return undefined;
}

type Alias = () => Landing | undefined;

/** A "#name" from the `imports` of the nearest package.json. */
function byImports(site: ImportSite, specifier: string, conditions: Conditions, alias: Alias): Landing | undefined {
  const { project } = site;
  const manifest = project.manifests.nearest(site.folder);
  if (!manifest) return alias();
  const { folder, fields } = manifest;
  const selected = mappedTarget(fields.imports, specifier, conditions.active);
  if (selected && !selected.startsWith("./"))
    return isBuiltin(selected) ? builtinLanding(selected) : (byName(site, selected, conditions) ?? alias());

  const byNode = selected ? fileOfPath(project, folder, selected, false, filesOnceBuilt(site)) : undefined;
  const aliased = byNode ? undefined : alias();
  if (aliased) return aliased;
  const targets = matchSubpath(subpathMapOf(fields.imports ?? {}), specifier)?.targets ?? [];
  const file = byNode ?? targetFile(project, { root: folder, layouts: [] }, targets, { selected }, conditions);
  return file === undefined ? undefined : landingOfFile(project, file);
}

function byName(site: ImportSite, specifier: string, conditions: Conditions, alias?: Alias): Landing | undefined {
  const { project } = site;
  const { name, subpath } = splitSpecifier(specifier);
  if (name === "mortise") return EXEMPT;
  const named = meaningOf(site, name);
  const aliased = alias?.();
  if (!named) return aliased;

  const { reference, home } = named;
  const isLookedInto = named.isFoundByNode && (reference ?? aliased ?? leavesPackage(subpath));
  const byNode = isLookedInto ? fileOfPackage(project, home!, subpath, conditions.active) : undefined;
  if (!reference) {
    if (byNode && leavesPackage(subpath)) return landingOfFile(project, byNode);
    // An alias doesn't make up for an install, unless it only picks the package's files.
    return (byNode ? undefined : aliased) ?? inPlainPackage(site, named, subpath, conditions);
  }

  const described = describedFile(project, reference, subpath, conditions);
  const ours = described === undefined ? undefined : landingByName(project, reference, subpath, described);
  // A build's output in no module is a copy of the module, which would run beside it and escape the access rule.
  const isCopy = aliased?.kind === "unowned" && !!ours && project.isGitIgnored(aliased.file!);
  const own = isCopy || aliased?.file === described ? ours : (aliased ?? ours);
  if (byNode === undefined || byNode === own?.file) return own;
  const landing = byNode === described ? ours! : landingByPackage(project, reference, subpath, byNode);
  return landing.kind === "module" ? { ...landing, linkedAs: name } : landing;
}

/** A plain package is left to Node, and looked into only where its file matters. */
function inPlainPackage(site: ImportSite, named: Named, subpath: string, { active }: Conditions): Landing {
  const { project } = site;
  const { name, home } = named;
  const plain: Landing = { kind: "package", name, subpath };
  if (home === undefined) return plain;
  const isByFile = isJudgedByFile(project, named);
  // In an image, Node has no link to follow to one of the project's own packages.
  const isOutOfSight =
    (project.tree.hasUnseenLinkTo(home) && project.modules.ownerOfFolder(home).kind !== "package") ||
    pluggedPackage(site.folder, name)?.isOutOfSight;
  if (!(isByFile || isOutOfSight) || hidesSubpath(project, home, subpath)) return plain;
  const file = publishedFile(project, { root: home, layouts: [] }, subpath, active);
  return file === undefined ? plain : isByFile ? landingOfFile(project, file) : { ...plain, file };
}
