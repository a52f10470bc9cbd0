import { resolve } from "node:path";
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

/**
 * What to add to the default test files. A likely glob is taken if shipped code reaches none of its files, and if they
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

  // A glob that is given up makes its files shipped code again, which may rule out another.
  let reached: Set<string | undefined>;
  for (let count = Infinity; matches.size < count;) {
    count = matches.size;
    const tests = new Set([...matches.values()].flat());
    reached = new Set([...shipped, ...outside].filter((file) => !tests.has(file)).flatMap(importedFiles));
    for (const [glob, matched] of matches)
      if (matched.some((file) => reached.has(file.importer.file) || isEntry(checker, file))) matches.delete(glob);
  }

  const added = [...matches].filter(([, matched]) => matched.some(needsRequirement)).map(([glob]) => glob);
  const settings = files.filter((file) => file.importer.isTest && reached.has(file.importer.file)).map(pathOf);
  // The settings of a well-known tool are tests in any folder, and stay so: a "!" would hold in every module.
  const isGuessed = (path: string): boolean =>
    !path.includes("/") && !project.isTestFile(project, resolve(project.root, "any", path));
  const removed = settings.filter(isGuessed).map((path) => `!${literalGlob(path)}`);
  return [...added, ...new Set(removed)];
}

function importedFiles({ imports }: CheckedFile): (string | undefined)[] {
  return imports.filter(({ isTypeOnly }) => !isTypeOnly).flatMap(({ landings }) => landings.map(({ file }) => file));
}

function needsRequirement({ imports }: CheckedFile): boolean {
  return imports.some(({ landing, isSound }) => !isSound && landing && landing.kind !== "unresolved");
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
