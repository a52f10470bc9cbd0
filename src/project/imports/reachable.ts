// What could be reached: every file that Node, TypeScript or a bundler could take for an import, under any condition
// and on any platform.
import { isBuiltin } from "node:module";
import { normalize, resolve } from "node:path";
import {
  chooseTargets,
  isModuleName,
  matchSubpath,
  splitSpecifier,
  subpathMapOf,
} from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import { quoted } from "../../core/diagnostics/index.js";
import type { Aliases } from "../discovery/index.js";
import { isInPackages, isJsonObject } from "../files/index.js";
import { aliasedPaths, claims, mappedPaths } from "./aliases.js";
import { builtinLanding, EXEMPT, landingOfFile, unresolved } from "./landing.js";
import type { Landing } from "./landing.js";
import { filesInOtherCase, isGenerated, isMissingSource, missingLandings, virtualHint } from "./missing-files.js";
import { hidesSubpath, landingByName, landingByPackage, publishedFiles, targetFiles } from "./package-files.js";
import { isJudgedByFile, likelyPackage, meaningOf } from "./package-names.js";
import type { Named } from "./package-names.js";
import { beside, byAlias, byOwnAliases, byPath, generatedLanding, isScript, landingsAt } from "./reachable-paths.js";
import type { ImportSite } from "./site.js";
import { isPathSpecifier, leavesPackage, withoutQuery } from "./specifiers.js";

/** At least one landing. `conditions` only decide which comes first. */
export function whatIsReachable(
  site: ImportSite,
  specifier: string,
  conditions: readonly string[],
): readonly Landing[] {
  const landings = bySpecifier(site, specifier, conditions);
  const { manifest } = site.viewpoint;
  if (!isJsonObject(manifest?.fields.browser) || conditions.includes("types")) return landings;

  // For a browser, bundlers swap the files and packages that the field "browser" maps. `false` stands for an empty one.
  const filesAt = (path: string): readonly Landing[] => landingsAt(site, resolve(manifest.folder, path));
  const isMeant = (key: string): boolean =>
    key.startsWith(".") ? filesAt(key).some(({ file }) => file === landings[0]!.file) : key === specifier;
  const swapped = Object.entries(manifest.fields.browser).flatMap(([key, target]) => {
    if (typeof target !== "string" || !isMeant(key)) return [];
    return target.startsWith(".") ? filesAt(target) : byName(site, target, conditions, []);
  });
  return swapped.length > 0 ? [...landings.filter(({ kind }) => kind !== "unresolved"), ...swapped] : landings;
}

function bySpecifier(site: ImportSite, specifier: string, conditions: readonly string[]): readonly Landing[] {
  if (isPathSpecifier(specifier)) return byPath(site, specifier, conditions.includes("types"));
  const aliased = byOwnAliases(site, specifier);
  const bare = withoutQuery(specifier);
  const found = bare.startsWith("#")
    ? beside(site, aliased, byImports(site, bare, conditions))
    : byName(site, bare, conditions, aliased);
  if (found.length > 0) return found;

  const others = [...site.otherAliases()];
  const byOthers = others.map((aliases) => byAlias(site, aliases, specifier)).find(({ length }) => length > 0);
  return byOthers ? beside(site, byOthers, []) : notFound(site, bare, [...site.tsconfigs, ...others]);
}

/** Every branch of a "#name" in the `imports` of the nearest package.json. */
function byImports(site: ImportSite, specifier: string, conditions: readonly string[]): readonly Landing[] {
  const { manifest } = site.viewpoint;
  const targets = matchSubpath(subpathMapOf(manifest?.fields.imports ?? {}), specifier)?.targets ?? [];
  const landings = chooseTargets(targets, conditions).flatMap((target) => {
    if (target.startsWith(".")) {
      const path = resolve(manifest!.folder, target);
      const found = landingsAt(site, path);
      return found.length > 0 ? found : missingLandings(site, path, target);
    }
    const found = byName(site, target, conditions, byOwnAliases(site, target));
    return found.length > 0 ? found : notFound(site, target, []);
  });
  // One branch that leads somewhere is enough: the others may be for a build that hasn't run.
  const found = landings.filter((it) => it.kind !== "unresolved");
  const isDeadEnd = landings.every(
    (it) => it.kind === "unresolved" || (it.kind === "module" && !it.file && !it.subpath),
  );
  if (!isDeadEnd || found.length === landings.length) return found;
  const where = site.project.label(resolve(manifest!.folder, "package.json"));
  return [
    ...found,
    unresolved(`${where} maps it to ${quoted(targets[0]!.path)}, which is missing; ${virtualHint(specifier)}`),
  ];
}

function byName(
  site: ImportSite,
  specifier: string,
  conditions: readonly string[],
  aliased: readonly Landing[],
): readonly Landing[] {
  const { name, subpath } = splitSpecifier(specifier);
  if (name === "mortise") return [EXEMPT];
  // Node knows no aliases. But where a bundler does the resolving, an alias takes the place of what nobody asked for.
  const isReplaced = aliased.some(({ file = "" }) => isScript(file)) && site.tsconfigs.every(isForBundler);
  if (specifier.startsWith("node:") || isBuiltin(specifier)) {
    const code = aliased.filter(({ kind, file = "" }) => kind !== "package" && isScript(file));
    return isReplaced && code.length > 0 ? code : [...code, builtinLanding(specifier)];
  }
  const named = meaningOf(site, name);
  if (!named || (isReplaced && !named.reference && !named.isListed)) return beside(site, aliased, []);
  const { reference } = named;
  // No tool adds ".json" to a name before it has looked for the package.
  const meant = aliased.filter(
    ({ file = "" }) =>
      !file.endsWith(".json") || specifier.endsWith(".json") || site.tsconfigs.some((it) => claims(it, specifier)),
  );
  const plain = reference
    ? inModule(site, reference, named, subpath, conditions)
    : inPlainPackage(site, named, subpath, conditions);
  return beside(site, meant, plain);
}

function isForBundler({ compilerOptions: { moduleResolution, module } }: ImportSite["tsconfigs"][number]): boolean {
  return /^(bundler|preserve)$/i.test(String(moduleResolution ?? module));
}

function inModule(
  site: ImportSite,
  reference: ModuleReference,
  { name, isFoundByNode }: Named,
  subpath: string,
  conditions: readonly string[],
): readonly Landing[] {
  // Other tools know nothing of the descriptor, and go by package.json.
  const isPackage = isFoundByNode || site.project.manifests.in(reference.root)?.fields.name === name;
  const question = `${subpath}\0${isPackage}\0${conditions.join()}`;
  return site.viewpoint.platforms.once(reference, question, () =>
    findInModule(site, reference, isPackage, subpath, conditions),
  );
}

function findInModule(
  site: ImportSite,
  reference: ModuleReference,
  isPackage: boolean,
  subpath: string,
  conditions: readonly string[],
): readonly Landing[] {
  const { project } = site;
  const { suffixes } = site.viewpoint.platforms;
  const match = matchSubpath(reference.descriptor.exports, subpath);
  const described = targetFiles(project, reference, match?.targets ?? [], conditions, { suffixes });
  const isClosed = !!match?.targets.length && (!isPackage || hidesSubpath(project, reference.root, subpath));
  const published = isClosed ? [] : publishedFiles(project, reference, subpath, conditions, { suffixes });
  const landings = [...new Set([...described, ...published])].map((file) =>
    (described.includes(file) ? landingByName : landingByPackage)(project, reference, subpath, file),
  );
  if (landings.length > 0) return landings;

  const landing: Landing = { kind: "module", reference, subpath };
  if (!match || !isMissingSource(project, reference, match)) return [landing];
  const { descriptor, root } = reference;
  const inOtherCase = match.targets.flatMap(({ path }) => filesInOtherCase(site, resolve(root, path)));
  return [
    landing,
    ...inOtherCase.map((file) => landingOfFile(project, file)),
    unresolved(`${descriptor.name} exports ${match.entry.subpath}, but has no ${match.targets[0]?.path}`),
  ];
}

/** A plain package is looked into only where its files may be a module's. */
function inPlainPackage(
  site: ImportSite,
  named: Named,
  subpath: string,
  conditions: readonly string[],
): readonly Landing[] {
  const { project } = site;
  const { name, home } = named;
  const matters = home !== undefined && (isJudgedByFile(project, named) || leavesPackage(subpath));
  const isOpen = matters && !hidesSubpath(project, home, subpath);
  const files = isOpen ? new Set(publishedFiles(project, { root: home, layouts: [] }, subpath, conditions)) : [];
  const landings = Array.from(files, (file) => landingOfFile(project, file));
  return landings.length > 0 ? landings : [{ kind: "package", name, subpath }];
}

/** Neither an alias nor the name leads to anything that is there. */
function notFound(site: ImportSite, specifier: string, settings: readonly Aliases[]): readonly Landing[] {
  const { project } = site;
  const { name, subpath } = splitSpecifier(specifier);
  const likely = likelyPackage(site, name);
  if (likely) return [{ kind: "package", name: likely, subpath }];

  const claiming = settings.find((aliases) => claims(aliases, specifier));
  const aliased = settings.flatMap((aliases) => aliasedPaths(aliases, specifier));
  // Under `baseUrl` any name has a place. It is meant if the name's folder is there, or is still to be generated.
  const isMeant = (path: string): boolean =>
    !isInPackages(path) &&
    path.endsWith(normalize(specifier)) &&
    (project.tree.isFolder(resolve(path.slice(0, -specifier.length), name)) || isGenerated(project, path));
  const paths = claiming ? mappedPaths(claiming, specifier) : aliased.filter(isMeant);
  const inOtherCase = aliased.find((it) => filesInOtherCase(site, it).length > 0);
  const path =
    inOtherCase ??
    paths.find((it) => isGenerated(project, it)) ??
    paths.find((it) => project.tree.isFolder(resolve(it, ".."))) ??
    paths[0];
  if (path !== undefined) {
    const missing = missingLandings(site, path, specifier);
    return missing.length === 1 && missing[0]!.kind === "unowned" ? [generatedLanding(project, path)] : missing;
  }
  if (specifier.startsWith("#")) {
    const manifest = site.viewpoint.manifest;
    const where = manifest ? project.label(resolve(manifest.folder, "package.json")) : "a package.json";
    return [unresolved(`add it to "imports" in ${where}; ${virtualHint(specifier)}`)];
  }
  if (name === "bun" && project.manifests.listing(site.folder, "bun-types")) return [EXEMPT];

  // Where case doesn't count, Node finds "Cart" in node_modules/cart.
  const lower = name.toLowerCase();
  const named = lower === name ? undefined : meaningOf(site, lower);
  if (named) return [...byName(site, lower + subpath.slice(1), [], []), unresolved(`write it as ${quoted(lower)}`)];
  const remedy = isModuleName(name)
    ? "if it is a package, list it in package.json"
    : 'map it in "paths" of the tsconfig';
  return [unresolved(`${remedy}; ${virtualHint(specifier)}`)];
}
