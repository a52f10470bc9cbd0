import { basename } from "node:path";
import { DESCRIPTOR_FILE } from "../../../core/descriptor/index.js";
import { declaredDependencies, LOCK_FILES } from "../../../project/discovery/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { foldersUpFrom, isInside, parentPath } from "../../../project/files/index.js";
import { isPathSpecifier } from "../../../project/imports/index.js";
import type { Landing } from "../../../project/imports/index.js";
import { isSourceFile } from "../../../project/scan/index.js";
import type { CheckedFile, Checker } from "../../check/index.js";
import { eachLanding, isUnresolved } from "../needs.js";

// Finds the folders that hold no code of the project: fixtures, and projects of their own.

const ALWAYS_FIXTURES = /^(__\w*fixtures?__|(test|e2e)s?[-_]?(fixtures?|data))$/i;
const FIXTURES = /(^|[-_.])fixtures?$/i;
const TEST_FOLDER = /(^|[-_.])(tests?|testing|specs?|e2e|cypress|bench(marks?)?)($|[-_])/i;
const NAMED_TEST = /[/\\.-](test|spec|cy|e2e|bench|stories)(-\w+)?\.\w+$/;
const NAMED_DATA = /[/\\](input|output|actual|expected)\.\w+$/;

/** The folders that are named as fixtures are. `modules` are the folders that must stay in sight. */
export function fixtureFolders(project: Project, modules: readonly string[]): string[] {
  const kept = foldersHolding(project, modules);
  const isFixture = (folder: string): boolean => {
    const name = basename(folder);
    if (kept.has(folder) || ALWAYS_FIXTURES.test(name)) return !kept.has(folder);
    // Among an application's sources, the word may have any meaning.
    return (
      FIXTURES.test(name) && (isTestArea(project, parentPath(folder)!) || !!project.manifests.in(parentPath(folder)!))
    );
  };
  return outermost(project.folders.map(({ path }) => path).filter(isFixture));
}

/** Those of `folders` that a checked file outside them imports code from. They are helpers, and no data. */
export function importedAmong({ files }: Checker, folders: readonly string[]): Set<string> {
  const among = new Set(folders);
  const imported = new Set<string>();
  for (const { importer, imports } of among.size > 0 ? files.values() : []) {
    for (const { landing, scanned } of eachLanding(imports)) {
      // A test finds its data by a URL or a glob, and may import data that is no code.
      if (scanned.via || !landing?.file || !isSourceFile(landing.file)) continue;
      for (const folder of foldersUpFrom(landing.file))
        if (among.has(folder) && !foldersUpFrom(importer.file).includes(folder)) imported.add(folder);
    }
  }
  return imported;
}

/**
 * Those of the imported `folders` that are data after all: most of their files, or faulty ones, are never imported, and the others
 * import nothing that a descriptor speaks of.
 */
export function mostlyData({ files }: Checker, folders: readonly string[]): string[] {
  const landingsOf = (file: string): Landing[] => files.get(file)?.imports.flatMap(({ landings }) => landings) ?? [];
  return folders.filter((folder) => {
    const inside = new Set([...files.keys()].filter((file) => isInside(folder, file)));
    const importedBy = (file: string): string[] =>
      landingsOf(file).flatMap((landing) => (landing.file && inside.has(landing.file) ? landing.file : []));
    const reached = new Set([...files.keys()].filter((file) => !inside.has(file)).flatMap(importedBy));
    for (const file of reached) for (const next of importedBy(file)) reached.add(next);
    const leavesModule = (file: string): boolean =>
      landingsOf(file).some(
        (landing) =>
          landing.kind === "package" ||
          (landing.kind === "module" && landing.reference !== files.get(file)?.importer.module?.reference),
      );
    const holdsData =
      reached.size * 2 < inside.size || [...inside].some((file) => !reached.has(file) && isFaulty(files.get(file)!));
    return holdsData && ![...reached].some(leavesModule);
  });
}

/**
 * Fixtures under another name or in another place: a folder that holds no test, that nothing imports, and whose files don't
 * work as code. Tests of a compiler or a bundler read such files.
 */
export function unnamedFixtures(checker: Checker, modules: readonly string[]): string[] {
  const { project } = checker.graph;
  const kept = foldersHolding(project, modules);
  const files = [...checker.files.values()];
  const withTests = new Set(
    files
      .filter(({ importer }) => NAMED_TEST.test(importer.file))
      .flatMap(({ importer }) => foldersUpFrom(importer.file)),
  );
  // Where files are tests by their folder alone, only a name such as "input.js" tells data from a test.
  const isData = (file: string): boolean =>
    NAMED_DATA.test(file) ||
    isTestArea(project, foldersUpFrom(file).find((each) => withTests.has(each)) ?? project.root);
  const isAmongTests = (folder: string): boolean => isTestArea(project, folder) && !TEST_FOLDER.test(basename(folder));
  const suspectsAbove = (file: string): string[] =>
    foldersUpFrom(parentPath(file)!).filter(
      (folder) => FIXTURES.test(basename(folder)) || (isAmongTests(folder) && isData(file)),
    );
  const suspects = [...new Set(files.filter(isFaulty).flatMap(({ importer }) => suspectsAbove(importer.file)))].filter(
    (folder) => !kept.has(folder) && !withTests.has(folder),
  );
  const imported = importedAmong(checker, suspects);
  const usesModules = new Set(
    files
      .filter(({ importer, imports }) =>
        imports.some(({ landing }) => landing?.kind === "module" && landing.reference !== importer.module?.reference),
      )
      .flatMap(({ importer }) => foldersUpFrom(importer.file)),
  );
  return outermost(suspects.filter((folder) => !imported.has(folder) && !usesModules.has(folder)));
}

/**
 * Packages that the workspace doesn't install, and that share no file with it: one with a lock file of its own, such as
 * a website, and one inside a module with dependencies of its own, such as a template.
 */
export function separateProjects(checker: Checker, modules: readonly string[]): string[] {
  const { project } = checker.graph;
  const kept = foldersHolding(project, modules);
  const isInModule = (folder: string): boolean => project.modules.ownerOfFolder(folder).kind === "module";
  const nested = project.folders
    .filter(({ path, listing }) => !kept.has(path) && listing.has("package.json"))
    .filter(
      ({ path, listing }) =>
        LOCK_FILES.some((name) => listing.has(name)) ||
        (isInModule(path) && declaredDependencies(project.manifests.in(path), "all").length > 0),
    )
    .map(({ path }) => path);

  const separate = new Set(outermost(nested));
  const projectOf = (file: string): string | undefined =>
    foldersUpFrom(file).find((each) => nested.includes(each) && separate.has(each));
  const tied = new Set<string | undefined>();
  for (const { importer, imports } of separate.size > 0 ? checker.files.values() : []) {
    const from = projectOf(importer.file);
    for (const { landing, scanned } of eachLanding(imports)) {
      if (!landing?.file || landing.kind === "package" || projectOf(landing.file) === from) continue;
      tied.add(projectOf(landing.file));
      // A template or an example names the packages around it, and gets them from the registry.
      const isNamed = landing.kind === "module" && landing.subpath !== undefined && !isPathSpecifier(scanned.specifier);
      if (from && landing.kind === "module" && !(isNamed && isInModule(from))) tied.add(from);
    }
  }
  return [...separate].filter((folder) => !tied.has(folder));
}

/** It wouldn't work as code. */
function isFaulty({ scan, imports }: CheckedFile): boolean {
  return !!scan.fault || imports.some(isUnresolved);
}

/** Whether the folder, or one above it, is named for tests. */
function isTestArea(project: Project, folder: string): boolean {
  return project
    .label(folder)
    .split("/")
    .some((name) => TEST_FOLDER.test(name));
}

/** The root, `modules`, the folders with a descriptor, and all that lie above any of them. */
function foldersHolding(project: Project, modules: readonly string[]): Set<string> {
  const described = project.folders.filter(({ listing }) => listing.has(DESCRIPTOR_FILE)).map(({ path }) => path);
  return new Set([project.root, ...modules, ...described].flatMap((folder) => foldersUpFrom(folder)));
}

export function outermost(folders: readonly string[]): string[] {
  const all = new Set(folders);
  return [...all].filter((folder) => !foldersUpFrom(parentPath(folder)!).some((above) => all.has(above)));
}
