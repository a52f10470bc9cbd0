import { dirname, join } from "node:path";
import { chooseTargets, isDeclarationFile, isJavaScriptFile, starIn, twinsOf } from "../../core/descriptor/index.js";
import type { ModuleExport, ModuleReference } from "../../core/descriptor/index.js";
import { compareText, MortiseError } from "../../core/diagnostics/index.js";
import type { Project, Tsconfig } from "../../project/discovery/index.js";
import {
  childPath,
  encodeText,
  isInside,
  LIMITS,
  readText,
  relativePath,
  salvageJson,
} from "../../project/files/index.js";
import type { JsonObject } from "../../project/files/index.js";
import { findImportedFile } from "../../project/imports/index.js";
import type { Checker } from "../check/index.js";
import { hasEntry, removeEntry, setEntry } from "./json/edits.js";
import { jsonFileText } from "./json/layout.js";
import { objectAt, readOrRefuse, strings } from "./json/values.js";
import { workspacePackages } from "./repository/workspace-packages.js";
import type { FileEdit } from "./write.js";

/** Keys of `paths`, with absolute targets. */
type Paths = ReadonlyMap<string, readonly string[]>;

const PATHS = ["compilerOptions", "paths"];

/** Where a tsconfig lists the keys of `paths` that are ours. TypeScript passes over keys that it doesn't know. */
const OWN_KEYS = ["mortise", "paths"];

/** The edits that put the modules' names in the `paths` that their files are compiled with. */
export function tsconfigEdits(checker: Checker): FileEdit[] {
  const { project } = checker.graph;
  const wanted = modulePaths(checker);
  const files = checker.ownModules.flatMap((module) => checker.filesOf(module)).map(({ importer }) => importer.file);
  const atRoot = childPath(project.root, "tsconfig.json");
  const inUse = new Set([atRoot, ...files].map((file) => project.tsconfigs.of(file)));
  for (const [file, fault] of project.tsconfigs.faults) {
    throw new MortiseError("usage", `${project.label(file)} ${fault.message}`, { hint: "mend it, and sync again" });
  }

  const own = [...inUse].filter((each): each is Tsconfig => !!each && isEditable(project, each.file));
  const holders = [...new Set(own.map((tsconfig) => holderOf(project, tsconfig)))].sort();
  const edits = holders.flatMap((file) => editOf(project, file, wanted) ?? []);
  const lacksOne = files.length === 0 || files.some((file) => !own.includes(project.tsconfigs.of(file)!));
  return lacksOne && !project.tree.isFile(atRoot) ? [newTsconfig(checker, atRoot, wanted), ...edits] : edits;
}

function modulePaths({ ownModules, graph: { project } }: Checker): Paths {
  const paths = new Map<string, string[]>();
  const linked = workspacePackages(project);
  for (const { name, reference } of ownModules) {
    for (const entry of reference.descriptor.exports) {
      // Bundlers follow `paths` too, and one path would take the choice by conditions away from them.
      if (linked.includes(reference.root) && reference.origins.name === "package.json" && variesByHost(entry)) continue;
      const key = name + entry.subpath.slice(1);
      const targets = targetsOf(project, reference, entry).map((path) => join(reference.root, path));
      // Of two modules with one name, the one in the higher layer has it.
      if (targets.length > 0 && !paths.has(key)) paths.set(key, targets);
    }
  }
  return new Map([...paths].sort(([a], [b]) => compareText(a, b)));
}

function variesByHost({ targets }: ModuleExport): boolean {
  const isForAll = (condition: string): boolean =>
    ["types", "import", "require", "module", "source"].includes(condition);
  return targets.length > 1 && targets.some(({ conditions }) => !conditions.every(isForAll));
}

/** Sources come before what is built from them, so that the answer is the same before a build and after it. */
function targetsOf({ tree }: Project, { root, layouts }: ModuleReference, { targets }: ModuleExport): string[] {
  const isBuilt = (path: string): boolean =>
    layouts.some(({ rootDir, outDir }) => path.startsWith(outDir) && !rootDir.startsWith(outDir));
  const isThere = (path: string): boolean =>
    path.includes("*") ? tree.isFolder(join(root, path.replace(/[^/]*\*.*$/, ""))) : tree.isFile(join(root, path));
  const written = chooseTargets(targets, ["types", "import", "node"]);
  const sources = written.flatMap((path) => twinsOf(path, layouts)).filter((path) => !isBuilt(path) && isThere(path));
  const path = sources.find((each) => !each.includes("*") || !isDeclarationFile(each)) ?? written[0];
  if (path === undefined) return [];
  // Under "nodenext", TypeScript adds no extension by itself.
  return path.endsWith("*") ? [path, `${path}.ts`, `${path}.tsx`, `${path}/index.ts`] : [path];
}

function isEditable(project: Project, file: string): boolean {
  const folder = project.folders.find(({ path }) => path === dirname(file));
  return !!folder && !folder.ignores(relativePath(folder.path, file));
}

const fieldsOf = (file: string): JsonObject => salvageJson(file, LIMITS.jsonBytes);
const setsPaths = (file: string): boolean => objectAt(fieldsOf(file), "compilerOptions").paths !== undefined;
const ownKeysOf = (fields: JsonObject): string[] => strings(objectAt(fields, "mortise").paths);

/** `paths` are not merged: only those of the nearest file count. Where none has any, the widest base gets them. */
function holderOf(project: Project, { file, chain, baseUrl }: Tsconfig): string {
  const fits = (each: string): boolean => isEditable(project, each) && project.tsconfigs.at(each).baseUrl === baseUrl;
  const holder = chain.find(setsPaths) ?? chain.findLast((each) => fits(each) && isInside(dirname(each), file));
  return holder !== undefined && fits(holder) ? holder : file;
}

/** What the `bases` of a file map, which `paths` in the file itself would switch off. */
function inheritedPaths(project: Project, bases: readonly string[]): Paths {
  const base = bases.find(setsPaths);
  if (base === undefined) return new Map();
  const ours = ownKeysOf(fieldsOf(base));
  return new Map(project.tsconfigs.at(base).paths.filter(([key]) => !ours.includes(key)));
}

function pathFrom(folder: string, target: string): string {
  return relativePath(folder, target).replace(/^(?!\.\.\/)/, "./");
}

function writtenFrom(folder: string, paths: Paths): Record<string, string[]> {
  return Object.fromEntries(
    [...paths].map(([key, targets]) => [key, targets.map((target) => pathFrom(folder, target))]),
  );
}

/** A key of ours would take its imports away from a pattern of the user's that serves them. */
function resolves(project: Project, paths: Paths, key: string): boolean {
  return [...paths].some(([pattern, targets]) => {
    const star = starIn(pattern, key);
    const places = star === undefined ? [] : targets.map((target) => target.replace("*", () => star));
    return places.some((place) =>
      place.includes("*") ? project.tree.isFolder(dirname(place)) : findImportedFile(project, place),
    );
  });
}

function editOf(project: Project, path: string, wanted: Paths): FileEdit | undefined {
  const { baseUrl, chain, paths } = project.tsconfigs.at(path);
  const fields = fieldsOf(path);
  const present = objectAt(fields, ...PATHS);
  const before = ownKeysOf(fields);
  const users = Object.keys(present).filter((key) => !before.includes(key));
  const inherited = users.length === 0 ? inheritedPaths(project, chain.slice(1)) : [];
  const all = writtenFrom(baseUrl ?? dirname(path), new Map([...wanted, ...inherited]));

  const usersPaths = new Map(paths.filter(([key]) => users.includes(key)));
  const isUsers = (key: string): boolean => users.includes(key) || resolves(project, usersPaths, key);
  const keys = Object.keys(all).filter((key) => !isUsers(key));
  const added = keys.filter((key) => JSON.stringify(present[key]) !== JSON.stringify(all[key]));
  const removed = before.filter((key) => !keys.includes(key));
  if (added.length + removed.length === 0) return undefined;

  const file = readOrRefuse(project, path, "save it as UTF-8, and sync again", () => readText(path, LIMITS.jsonBytes));
  // TypeScript takes a file that is empty, or has only comments.
  let text = hasEntry(file.text, []) ? file.text : `${file.text}\n{}\n`.trimStart();
  for (const key of added) text = setEntry(text, [...PATHS, key], all[key]);
  for (const key of removed) if (hasEntry(text, [...PATHS, key])) text = removeEntry(text, [...PATHS, key]);
  text = setEntry(text, OWN_KEYS, keys);
  return { path, content: encodeText(text, file), added, removed };
}

/** Settings under which TypeScript accepts what `run` runs, and which change nothing of how it runs. */
function newTsconfig({ graph: { project }, files }: Checker, path: string, wanted: Paths): FileEdit {
  const outer = project.tsconfigs.of(path);
  const isListed = (name: string): boolean => !!project.manifests.listing(project.root, name);
  const checked = [...files.values()];
  const defaults = {
    target: "esnext",
    module: "preserve",
    jsx: isListed("react") && checked.some(({ scan }) => scan.jsx) ? "react-jsx" : undefined,
    types: isListed("@types/node") ? ["node"] : undefined,
    allowJs: checked.some(({ importer }) => importer.module && isJavaScriptFile(importer.file)) || undefined,
    allowImportingTsExtensions: true,
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  };
  const inherited = inheritedPaths(project, outer?.chain ?? []);
  const paths = writtenFrom(outer?.baseUrl ?? project.root, new Map([...wanted, ...inherited]));

  const content = jsonFileText({
    extends: outer && pathFrom(project.root, outer.file),
    compilerOptions: { ...(!outer && defaults), paths },
    mortise: { paths: Object.keys(paths) },
  });
  return { path, content, added: Object.keys(paths), removed: [] };
}
