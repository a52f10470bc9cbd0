// Imports of what isn't there: not built or generated yet, spelled in the wrong case, or simply wrong.
import { basename, dirname, join } from "node:path";
import {
  codeExtensionOf,
  extensionTwinsOf,
  IMPLIED_EXTENSIONS,
  isCodeFile,
  isJavaScriptFile,
  withoutCodeExtension,
} from "../../core/descriptor/index.js";
import type { ExportTarget, ModuleReference, SubpathMatch } from "../../core/descriptor/index.js";
import { didYouMean, quoted } from "../../core/diagnostics/index.js";
import { exportsBehind } from "../../core/graph/index.js";
import { ANY_NAME } from "../discovery/index.js";
import type { Project } from "../discovery/index.js";
import { childPath, isInside } from "../files/index.js";
import type { Listing } from "../files/index.js";
import { reachableFiles } from "./file-finder.js";
import { landingOfFile, unresolved } from "./landing.js";
import type { Landing } from "./landing.js";
import type { ImportSite } from "./site.js";

/**
 * The landings of an import of the absolute `path`, where there is no file. It is judged as it will be once the file is
 * there, and it is unresolved too unless something is expected to make the file.
 */
export function missingLandings(site: ImportSite, path: string, specifier: string): Landing[] {
  const { project } = site;
  const inOtherCase = filesInOtherCase(site, path);
  if (inOtherCase[0]) {
    const hint = `the file is ${project.label(inOtherCase[0])}: write upper and lower case as they are on disk`;
    return [...inOtherCase.map((file) => landingOfFile(project, file)), unresolved(hint)];
  }

  const landing = landingOfMissing(project, project.tree.nearestSpelling(path));
  const isExpected =
    landing.kind === "package"
      ? !project.manifests.installed(site.folder, landing.name) &&
        !!project.manifests.listing(site.folder, landing.name)
      : isUnbuilt(landing, project) || isGeneratedFor(site, path);
  if (isExpected) return [landing];
  const fault = unresolved(hintForMissingFile(project, path, specifier));
  return landing.kind === "module" ? [landing, fault] : [fault];
}

/** Windows and macOS find these. */
export function filesInOtherCase({ project, viewpoint }: ImportSite, path: string): string[] {
  const { tree } = project;
  const folder = tree.nearestSpelling(dirname(path));
  if (!tree.isFolder(folder)) return [];
  const name = basename(path);
  const spellings = [...extensionTwinsOf(name), ...IMPLIED_EXTENSIONS.map((extension) => name + extension)];
  const found = spellings.map((it) => tree.nearestSpelling(childPath(folder, it))).find((it) => tree.realPath(it));
  return found === undefined || found === path ? [] : reachableFiles(project, found, viewpoint.platforms);
}

function landingOfMissing(project: Project, path: string): Landing {
  const whole = project.tree.isFolder(path) ? childPath(path, "index") : path;
  const landing = landingOfFile(project, whole);
  if (landing.kind === "exempt" || landing.kind === "unresolved") return landing;
  if (landing.kind !== "module") return { ...landing, file: undefined };
  const endings = codeExtensionOf(whole) ? [] : [".js", "/index.js"];
  return withExportedPath(
    { ...landing, file: undefined },
    endings.map((ending) => landing.path + ending),
  );
}

/** The landing under the first of its own path and the `others` that an export covers, if any does. */
export function withExportedPath(landing: Extract<Landing, { kind: "module" }>, others: readonly string[]): Landing {
  const spellings = [landing, ...others.map((path) => ({ ...landing, path }))];
  return spellings.find((each) => exportsBehind(each).length > 0) ?? landing;
}

/** In a module's output folder, while there is no such folder. */
function isUnbuilt(landing: Landing, { tree }: Project): boolean {
  if (landing.kind !== "module" || landing.path === undefined) return false;
  const { root, layouts } = landing.reference;
  const [, top = "", ...below] = landing.path.split("/");
  const isOutput = top === "dist" || layouts.some(({ outDir }) => outDir.startsWith(`./${top}/`));
  return isOutput && below.length > 0 && !tree.isFolder(join(root, top));
}

function isGeneratedFor({ project, folder, importer }: ImportSite, path: string): boolean {
  // Where all is ignored but for a list of files, to be ignored says nothing.
  if (project.isGitIgnored(childPath(folder, ANY_NAME))) return false;
  const isAmongOutput = isJavaScriptFile(importer.file) && isJavaScriptFile(path) && project.isGitIgnored(path);
  return isGenerated(project, path) || (isAmongOutput && !project.isGitIgnored(childPath(dirname(path), ANY_NAME)));
}

/** Whether the missing `path` is one that git would ignore, and that a tool is still to write. */
export function isGenerated(project: Project, path: string): boolean {
  const folder = dirname(path);
  if (!isInside(project.root, folder)) return false;
  const ignores = (name: string): boolean => project.isGitIgnored(childPath(folder, name));
  // A folder that has code in it has been generated, and this file was not among it.
  if (ignores(ANY_NAME)) return ![...project.tree.list(folder).keys()].some((it) => isCodeFile(it) && ignores(it));

  const name = basename(path);
  if (!codeExtensionOf(name) && (ignores(name) || ignores(join(name, ANY_NAME)))) return true;
  // "*.js" is for what tsc writes beside the sources, and says nothing of a file that has no source.
  const stem = withoutCodeExtension(name);
  return IMPLIED_EXTENSIONS.some((extension) => ignores(stem + extension) && !ignores(ANY_NAME + extension));
}

/** A pattern matches any name, so a slip in it shows only as a missing file. Built files may just not be built yet. */
export function isMissingSource(project: Project, reference: ModuleReference, match: SubpathMatch): boolean {
  const { root, layouts, origins } = reference;
  const mayBeMade = ({ path }: ExportTarget): boolean => {
    const building = layouts.filter(({ outDir }) => path.startsWith(outDir));
    // What tsc builds has a source. A bundler makes what it likes.
    const stated = codeExtensionOf(path) ? building.filter(({ bundled }) => !bundled) : [];
    const sources = stated.map(({ rootDir, outDir }) => join(root, rootDir, path.slice(outDir.length)));
    if (sources.length > 0) return sources.some((source) => isGenerated(project, source));
    const isElsewhere = origins.exports !== "descriptor" && !dirname(path).startsWith("./src");
    return building.length > 0 || isElsewhere || isGenerated(project, join(root, path));
  };
  const { entry, targets } = match;
  return entry.subpath.includes("*") && !entry.to && targets.length > 0 && !targets.some(mayBeMade);
}

/** A folder of thousands may lack thousands. So a name is compared only with so many, before and after it by the alphabet. */
const NEIGHBOURS = 100;

const sortedStems = new WeakMap<Listing, readonly string[]>();

function siblingsLike(name: string, listing: Listing): readonly string[] {
  let stems = sortedStems.get(listing);
  if (!stems) sortedStems.set(listing, (stems = Array.from(listing.keys(), withoutCodeExtension).sort()));
  if (stems.length <= 2 * NEIGHBOURS) return stems;
  const after = stems.findLastIndex((stem) => stem < name) + 1;
  return stems.slice(Math.max(0, after - NEIGHBOURS), after + NEIGHBOURS);
}

function hintForMissingFile(project: Project, path: string, specifier: string): string {
  if (specifier.includes("\\")) return 'write paths with "/" on every system';
  if (specifier.includes("\uFFFD")) return "the file seems to be in a legacy code page: save it as UTF-8";
  const name = withoutCodeExtension(basename(path));
  return (
    didYouMean(name, siblingsLike(name, project.tree.list(dirname(path)))) ??
    'correct the path; if a build makes the file, have git ignore it, or add the specifier to "virtual" in mortise.config.json'
  );
}

/** Names such as "astro:content" and "$app/state" come in families, which one pattern covers. */
export function virtualHint(specifier: string): string {
  const family = /^([\w-]+:|[$~][\w-]+\/)/.exec(specifier)?.[0];
  return `if a bundler makes it up, add ${family ? quoted(`${family}*`) : "it"} to "virtual" in mortise.config.json`;
}
