import { resolve } from "node:path";
import type { Project } from "../../../project/discovery/index.js";
import { globMatcher, relativePath } from "../../../project/files/index.js";
import { exportsBehind } from "../../../core/graph/index.js";
import { twinsOf } from "../../../core/descriptor/index.js";
import type { CheckedFile, Checker } from "../../check/index.js";
import { objectAt } from "../json/values.js";
import { literalGlob } from "./globs.js";

const folders = (above: string, names: string): string[] => names.split(" ").map((name) => `${above}${name}/**`);

/** Names that often mean tests or tooling, but too often something else to be among the defaults. */
const LIKELY = [
  ...folders("", "scripts tools bench benchmark benchmarks example examples demo playground spec specs"),
  ...folders("**/", "e2e e2e-tests integration-tests integration_tests cypress playwright stories __stories__"),
  ...folders("**/", "testing test-utils test_utils testUtils test-helpers mocks fixtures __testUtils__ __flowtests__"),
  "**/*.{e2e,mock,fixture,fixtures,testcase}.*",
  "**/*[-_]{test,spec}.*",
  "**/test[-_]{utils,helper,helpers}.*",
  "**/test{Utils,Helper,Helpers}.*",
  "{test,build}.*",
  "src/test.ts",
];

const isLikelyAnywhere = (path: string): boolean => globMatcher(LIKELY.filter((glob) => glob.startsWith("**/")))(path);

/** How much of what a glob matches may be shipped code, which then gets a "!". */
const MOST_EXCEPTIONS = { files: 3, share: 1 / 4 };

/**
 * What to add to the default test files. A likely glob is taken if shipped code reaches hardly any of its files, and if they
 * import what would otherwise be opened to shipped code. Settings that shipped code imports are taken away.
 */
export function testGlobs(checker: Checker): string[] {
  const files = checker.ownModules.flatMap((module) => checker.filesOf(module));
  const pathOf = ({ importer }: CheckedFile): string => relativePath(importer.module!.reference.root, importer.file);
  const shipped = files.filter(({ importer }) => !importer.isTest);
  const { project } = checker.graph;
  // An application's entry often lies in no module.
  const outside = [...checker.files.values()].filter(
    ({ importer: { module, file } }) =>
      !module && project.label(file).startsWith("src/") && !project.isTestFile(project, file),
  );
  const matches = new Map(
    LIKELY.map((glob) => {
      const isMatch = globMatcher([glob]);
      return [glob, shipped.filter((file) => isMatch(pathOf(file)))] as const;
    }),
  );

  // Files that turn out to be shipped may reach more, so this goes on until nothing changes.
  const tests = new Set(
    [...matches.values()].flat().filter((file) => !isEntry(checker, file) && !isFoundByPlace(project, file)),
  );
  const exceptionsOf = (matched: readonly CheckedFile[]): CheckedFile[] => matched.filter((file) => !tests.has(file));
  let reached: Set<string | undefined>;
  let count: number;
  do {
    count = tests.size + matches.size;
    reached = new Set([...shipped, ...outside].filter((file) => !tests.has(file)).flatMap(importedFiles));
    for (const [glob, matched] of matches) {
      const { length } = exceptionsOf(matched);
      if (length > MOST_EXCEPTIONS.files || length > matched.length * MOST_EXCEPTIONS.share) matches.delete(glob);
    }
    const matched = new Set([...matches.values()].flat());
    for (const file of tests) if (reached.has(file.importer.file) || !matched.has(file)) tests.delete(file);
  } while (tests.size + matches.size < count);

  const added = [...matches].filter(([, matched]) => matched.some((file) => tests.has(file) && needsRequirement(file)));
  const exceptions = added.flatMap(([, matched]) => exceptionsOf(matched)).map(pathOf);
  const settings = files.filter((file) => file.importer.isTest && reached.has(file.importer.file)).map(pathOf);
  // The settings of a well-known tool are tests in any folder, and stay so: a "!" would hold in every module.
  const isGuessed = (path: string): boolean =>
    !path.includes("/") && !project.isTestFile(project, resolve(project.root, "any", path));
  const removed = new Set([...exceptions, ...settings.filter(isGuessed)]);
  return [...added.map(([glob]) => glob), ...[...removed].map((path) => `!${literalGlob(path)}`)];
}

function importedFiles({ imports }: CheckedFile): (string | undefined)[] {
  return imports.filter(({ isTypeOnly }) => !isTypeOnly).flatMap(({ landings }) => landings.map(({ file }) => file));
}

function needsRequirement({ imports }: CheckedFile): boolean {
  return imports.some(({ landing, isSound }) => !isSound && landing && landing.kind !== "unresolved");
}

/** A router serves a file that nothing imports, and "demo" or "stories" is then a part of its address. */
function isFoundByPlace(project: Project, { importer: { module, file } }: CheckedFile): boolean {
  const { root } = module!.reference;
  const isPackage = !!project.manifests.in(root) || project.tree.isFile(resolve(root, "project.json"));
  // Scripts and examples lie at the top of a package. In a plain folder, only the names that count anywhere are telling.
  if (!isPackage && !isLikelyAnywhere(relativePath(root, file))) return true;
  const path = isPackage ? relativePath(root, file) : project.label(file);
  return (
    /^(src\/|app\/)?(pages|routes)\/|^(src\/)?app\/.*\/(page|route|layout)\.\w+$/.test(path) &&
    !/[-_.](test|spec|e2e|mock)\./.test(path)
  );
}

/** An export that is no pattern leads to it, or package.json runs it as a command. */
function isEntry({ graph }: Checker, { importer: { module, file } }: CheckedFile): boolean {
  const { reference } = module!;
  const path = `./${relativePath(reference.root, file)}`;
  const { bin } = graph.project.manifests.in(reference.root)?.fields ?? {};
  const commands = [bin, ...Object.values(objectAt(bin))].filter((each) => typeof each === "string");
  const names = twinsOf(path, reference.layouts).map((twin) => resolve(reference.root, twin));
  return (
    commands.some((command) => names.includes(resolve(reference.root, command))) ||
    exportsBehind({ kind: "module", reference, path }).some(({ subpath }) => !subpath.startsWith("./*"))
  );
}
