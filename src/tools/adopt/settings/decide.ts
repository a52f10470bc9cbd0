import { PROJECT_FILE } from "../../../core/descriptor/index.js";
import type { ProjectSettings } from "../../../core/descriptor/index.js";
import { DEFAULT_TESTS, Project } from "../../../project/discovery/index.js";
import { childPath, encodeText, isInside, LIMITS, readText } from "../../../project/files/index.js";
import type { Checker } from "../../check/index.js";
import { exportsForTests } from "../exports/for-tests.js";
import { appendEntry, hasEntry, setEntry } from "../json/edits.js";
import { jsonFileText } from "../json/layout.js";
import type { Candidate } from "../repository/candidates.js";
import { globsFor, literalGlob } from "./globs.js";
import { fixtureFolders, importedAmong, mostlyData, outermost, separateProjects, unnamedFixtures } from "./left-out.js";
import { nxConstraints } from "./nx-constraints.js";
import type { NxConstraints } from "./nx-constraints.js";
import { testGlobs } from "./test-globs.js";
import { virtualModules } from "./virtual-modules.js";

/** What `init` has found out about the repository, and adds to the project file. */
export interface Decisions {
  /** Globs for `ignore`. */
  readonly fixtures: readonly string[];
  readonly separateProjects: readonly string[];
  readonly tests: readonly string[];
  /** Each pattern with the package that makes it up. */
  readonly virtual: ReadonlyMap<string, string>;
  readonly nx: NxConstraints | undefined;
  /** The exports that only tests need. */
  readonly patch: NonNullable<ProjectSettings["patch"]>;
}

export const NO_DECISIONS: Decisions = {
  fixtures: [],
  separateProjects: [],
  tests: [],
  virtual: new Map(),
  nx: undefined,
  patch: {},
};

export interface Survey {
  /** The folders that are to be modules. Those that the user has not named may turn out to be fixtures. */
  readonly candidates: readonly Candidate[];
  readonly areNamed: boolean;
  /** No module has a descriptor yet. Later, what the user has made of the settings stands, outside the new modules. */
  readonly isFirst: boolean;
  /** Checks the project with those of the candidates that it doesn't ignore. */
  readonly check: (project: Project) => Checker;
}

export function decide(project: Project, { candidates, areNamed, isFirst, check }: Survey): Decisions {
  const folders = candidates.map(({ folder }) => folder);
  const isNew = (path: string): boolean => isFirst || folders.some((folder) => isInside(folder, path));
  const checkWithout = (left: readonly string[]): Checker =>
    check(withDecisions(project, { ...NO_DECISIONS, fixtures: globsFor(project, left) }));

  // A package that is itself called "fixtures" is a module. The packages in such a folder are data.
  const mustStay = (fixture: string): boolean => folders.includes(fixture);
  const holdsNew = (fixture: string): boolean => isNew(fixture) || folders.some((folder) => isInside(fixture, folder));
  let fixtures = fixtureFolders(project, areNamed ? folders : []).filter((each) => holdsNew(each) && !mustStay(each));
  const named = fixtures;
  let checker = checkWithout(fixtures);
  // Fixtures that turn out to be helpers are checked, and may import others.
  for (let imported; (imported = importedAmong(checker, fixtures)).size > 0; checker = checkWithout(fixtures))
    fixtures = fixtures.filter((folder) => !imported.has(folder));

  const modules = checker.ownModules.map(({ reference }) => reference.root);
  const separate = separateProjects(checker, modules).filter(isNew);

  const data = mostlyData(
    checker,
    named.filter((folder) => !fixtures.includes(folder)),
  );
  const unnamed = unnamedFixtures(checker, modules).filter(isNew);
  const more = outermost([...data, ...unnamed, ...separate]);
  const left = outermost([...fixtures, ...more]);
  if (more.length > 0) checker = checkWithout(left);

  const { tests, virtual = [], constraints } = project.settings;
  const tags = [...new Set(candidates.flatMap((candidate) => candidate.tags ?? []))];
  return {
    fixtures: globsFor(
      project,
      left.filter((folder) => !separate.includes(folder)),
      left,
    ),
    separateProjects: left
      .filter((folder) => separate.includes(folder))
      .map((folder) => literalGlob(project.label(folder))),
    tests: isFirst && !tests ? testGlobs(checker) : [],
    virtual: new Map([...virtualModules(checker, isNew)].filter(([pattern]) => !virtual.includes(pattern))),
    nx: isFirst && !constraints ? nxConstraints(project, tags) : undefined,
    patch: exportsForTests(checker, folders),
  };
}

/** The lists to add to, and the tags and patches to add. */
function additionsOf({ fixtures, separateProjects, tests, virtual, nx, patch }: Decisions): ProjectSettings {
  const lists = {
    ignore: [...fixtures, ...separateProjects],
    tests: tests.length > 0 ? [DEFAULT_TESTS, ...tests] : [],
    virtual: [...virtual.keys()],
    constraints: nx?.constraints ?? [],
    tags: nx?.tags ?? {},
    patch,
  };
  return Object.fromEntries(Object.entries(lists).filter(([, list]) => Object.keys(list).length > 0));
}

/** The project as it is once the project file says what was decided. */
export function withDecisions({ root, settings }: Project, decisions: Decisions): Project {
  const added = additionsOf(decisions);
  const merged = Object.entries(added).map(([key, value]: [string, object]) => {
    const present = settings[key as keyof ProjectSettings] as object | undefined;
    return [key, Array.isArray(value) ? [present ?? [], value].flat() : { ...present, ...value }];
  });
  return new Project(root, { ...settings, ...(Object.fromEntries(merged) as ProjectSettings) });
}

/** The new content of the project file; nothing if it needs no change. `marksRoot` asks for one even if it is empty. */
export function projectFileContent(
  project: Project,
  decisions: Decisions,
  { marksRoot, $schema }: { readonly marksRoot: boolean; readonly $schema: string | undefined },
): string | Uint8Array | undefined {
  const file = childPath(project.root, PROJECT_FILE);
  const added = additionsOf(decisions);
  const entries = Object.entries(added) as [string, object][];
  if (!project.tree.isFile(file))
    return entries.length > 0 || marksRoot ? jsonFileText({ $schema, ...added }) : undefined;
  if (entries.length === 0) return undefined;

  const present = readText(file, LIMITS.descriptorBytes);
  let { text } = present;
  for (const [key, value] of entries) {
    if (!hasEntry(text, [key])) text = setEntry(text, [key], value);
    else if (Array.isArray(value)) for (const item of value) text = appendEntry(text, [key], JSON.stringify(item));
    else for (const [name, item] of Object.entries(value)) text = setEntry(text, [key, name], item);
  }
  return encodeText(text, present);
}
