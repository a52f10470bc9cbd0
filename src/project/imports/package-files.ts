// The files behind a subpath of a module or of a package in the project, whether or not it is linked or built.
import { dirname, resolve } from "node:path";
import {
  chooseTargets,
  exportsOfManifest,
  hasCompiledExtension,
  isCodeFile,
  isDeclarationFile,
  matchSubpath,
  starIn,
  withoutCodeExtension,
} from "../../core/descriptor/index.js";
import type { ExportTarget, ModuleExport, ModuleReference, SubpathMatch } from "../../core/descriptor/index.js";
import { findModuleFile } from "../discovery/index.js";
import type { Manifest, Project } from "../discovery/index.js";
import { childPath, resolvePath } from "../files/index.js";
import { typesVersionsOf } from "./aliases.js";
import { findImportedFile, reachableFiles } from "./file-finder.js";
import type { Search } from "./file-finder.js";
import { landingOfFile } from "./landing.js";
import type { Landing } from "./landing.js";
import { exportedTarget, fileOfPackage } from "./node-resolution.js";
import type { MappedTarget } from "./node-resolution.js";

type PackageFolder = Pick<ModuleReference, "root" | "layouts">;

export interface Conditions {
  /** Those that hold, "import" or "require" among them. */
  readonly active: readonly string[];
  /** A tsconfig's `customConditions`. They select nothing, but may say where the source of an unbuilt file is. */
  readonly custom?: readonly string[];
}

const publishedExports = new WeakMap<Manifest, readonly ModuleExport[]>();

/** What the package.json in `root` has for a subpath, under any condition. */
function publishedMatch(project: Project, root: string, subpath: string): SubpathMatch | undefined {
  const manifest = project.manifests.in(root);
  if (!manifest) return undefined;
  let exports = publishedExports.get(manifest);
  if (!exports) publishedExports.set(manifest, (exports = exportsOfManifest(manifest.fields) ?? []));
  return matchSubpath(exports, subpath);
}

/** Whether the package.json in `root` has `exports` that leave the subpath out. */
export function hidesSubpath(project: Project, root: string, subpath: string): boolean {
  return !!project.manifests.in(root)?.fields.exports && !publishedMatch(project, root, subpath)?.targets.length;
}

/** The file that runs for a subpath of a module, by its descriptor. */
export function describedFile(
  project: Project,
  reference: ModuleReference,
  subpath: string,
  conditions: Conditions,
): string | undefined {
  const targets = matchSubpath(reference.descriptor.exports, subpath)?.targets ?? [];
  const published = publishedMatch(project, reference.root, subpath)?.targets ?? [];
  const isTakenOver = targets.length === published.length && targets.every((it, at) => it.path === published[at]!.path);
  return targets.length === 0 || isTakenOver
    ? packagedFile(project, reference, subpath, conditions)
    : targetFile(project, reference, targets, undefined, conditions);
}

/** The file that runs for a subpath by package.json alone: Node's or, where that is missing, its source. */
export function publishedFile(
  project: Project,
  folder: PackageFolder,
  subpath: string,
  active: readonly string[],
): string | undefined {
  return fileOfPackage(project, folder.root, subpath, active) ?? packagedFile(project, folder, subpath, { active });
}

function packagedFile(
  project: Project,
  folder: PackageFolder,
  subpath: string,
  conditions: Conditions,
): string | undefined {
  const exports = project.manifests.in(folder.root)?.fields.exports;
  const targets = publishedMatch(project, folder.root, subpath)?.targets ?? [];
  if (exports && targets.length > 0) {
    const selected = exportedTarget(exports, subpath, conditions.active);
    return targetFile(project, folder, targets, { selected }, conditions);
  }
  return (
    targetFile(project, folder, targets, undefined, conditions) ??
    findImportedFile(project, deepPath(folder, subpath), { mustRun: true })
  );
}

function deepPath({ root }: PackageFolder, subpath: string): string {
  return subpath === "." ? childPath(root, "index") : resolvePath(root, subpath);
}

/**
 * The file of the target that the conditions select, or its twin. Another condition's file is other code and never
 * takes its place, unless it is the source. `byNode` is Node's choice, where the targets come from one of its maps.
 */
export function targetFile(
  project: Project,
  folder: PackageFolder,
  targets: readonly ExportTarget[],
  byNode: { readonly selected: MappedTarget } | undefined,
  { active, custom = [] }: Conditions,
): string | undefined {
  if (byNode?.selected === null) return undefined;
  const under = (more: readonly string[]): string[] =>
    targets
      .filter(({ conditions }) => conditions.every((name) => active.includes(name) || more.includes(name)))
      .map(({ path }) => path);
  const fileOf = (path: string): string | undefined => {
    if (!path.startsWith("./")) return undefined;
    const file = findModuleFile(project.tree, folder, path);
    if (file && !isDeclarationFile(file)) return file;
    return findImportedFile(project, resolve(folder.root, path), { mustRun: true });
  };

  const plain = under([]);
  const only = (more: readonly string[]): string[] => under(more).filter((path) => !plain.includes(path));
  const selected = byNode ? (byNode.selected ? [byNode.selected] : []) : plain;
  // The field "module" is the same code as "main". As a condition it is a bundler's.
  const others = [
    ...(byNode ? [] : only(["module"])),
    ...only(["types", ...custom]).filter((path) => hasCompiledExtension(path) && isCodeFile(path)),
  ];
  // A source that is named goes before one that is guessed from the build's layout.
  const isUnbuilt = !selected.some((path) => project.tree.isFile(resolve(folder.root, path)));
  for (const path of [...(isUnbuilt ? only(["source"]) : []), ...selected, ...others]) {
    const file = fileOf(path);
    if (file) return file;
  }
  return undefined;
}

/** Every file of the targets, under any condition. Those that `conditions` select come first. */
export function targetFiles(
  project: Project,
  folder: PackageFolder,
  targets: readonly ExportTarget[],
  conditions: readonly string[],
  search: Search = {},
): string[] {
  const files = [...new Set(chooseTargets(targets, conditions))].flatMap((path) => {
    const twin = findModuleFile(project.tree, folder, path);
    const absolute = resolvePath(folder.root, path);
    // An unbuilt target has nothing beside it to look for.
    const beside = twin && !project.tree.isFolder(dirname(absolute)) ? [] : reachableFiles(project, absolute, search);
    return twin ? [twin, ...beside] : beside;
  });
  const wantsTypes = conditions.includes("types");
  return wantsTypes ? files : [...files.filter((it) => !isDeclarationFile(it)), ...files.filter(isDeclarationFile)];
}

/** Every file that a tool could take for a subpath by package.json alone. */
export function publishedFiles(
  project: Project,
  folder: PackageFolder,
  subpath: string,
  conditions: readonly string[],
  search: Search = {},
): string[] {
  const fields = project.manifests.in(folder.root)?.fields ?? {};
  const targets = publishedMatch(project, folder.root, subpath)?.targets ?? [];
  const named = targetFiles(project, folder, targets, conditions, search);
  if (fields.exports && named.length > 0) return named;
  const byVersion = typesVersionsOf(project.manifests.in(folder.root), subpath);
  // The index is what Node falls back on, and what TypeScript takes where the entry has no types.
  const paths = [deepPath(folder, subpath), ...byVersion];
  return [...named, ...paths.flatMap((path) => reachableFiles(project, path, search))];
}

/** The landing on a file that was reached by a module's name and a subpath. */
export function landingByName(project: Project, reference: ModuleReference, subpath: string, file: string): Landing {
  const landing = landingOfFile(project, file);
  // An export can't speak for a file that a nested module owns.
  if (landing.kind !== "module" || landing.reference.root !== reference.root) return landing;
  // Where case doesn't count, "./Internal/a" would find the file of "./internal/a" and pass by the key that hides it.
  const pattern = matchSubpath(reference.descriptor.exports, subpath)?.entry.subpath;
  const star = withoutCodeExtension((pattern && starIn(pattern, subpath)) ?? "");
  const { path = "" } = landing;
  const isInOtherCase = !path.includes(star) && path.toLowerCase().includes(star.toLowerCase());
  return isInOtherCase ? landing : { ...landing, reference, subpath };
}

/**
 * Likewise for a file that package.json leads to and the descriptor doesn't. A pattern matches any name, so it speaks
 * for no file that Node merely finds under that name in the module's folder.
 */
export function landingByPackage(project: Project, reference: ModuleReference, subpath: string, file: string): Landing {
  const match = matchSubpath(reference.descriptor.exports, subpath);
  const isByChance =
    !!match?.targets.length &&
    match.entry.subpath.includes("*") &&
    !publishedMatch(project, reference.root, subpath)?.targets.length;
  return isByChance ? landingOfFile(project, file) : landingByName(project, reference, subpath, file);
}
