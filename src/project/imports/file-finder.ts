// The files that a path may stand for beyond Node's way: as TypeScript and bundlers see it, and before a build.
import { basename, dirname, extname, resolve } from "node:path";
import {
  codeExtensionOf,
  entryFieldsOf,
  extensionTwinsOf,
  IMPLIED_EXTENSIONS,
  isCodeFile,
  isDeclarationFile,
  isJavaScriptFile,
  isTypeScriptFile,
  TYPED_EXTENSIONS,
  withoutCodeExtension,
} from "../../core/descriptor/index.js";
import { findModuleFile } from "../discovery/index.js";
import type { Project } from "../discovery/index.js";
import { childPath, parentPath, relativePath } from "../files/index.js";
import type { FileTree, Listing } from "../files/index.js";
import { typesVersionsOf } from "./aliases.js";
import { fileOfPath } from "./node-resolution.js";
import type { FileAt } from "./node-resolution.js";

export interface Search {
  /** The path can only be a folder. */
  readonly isFolder?: boolean;
  /** What may stand before the extension, such as ".ios". */
  readonly suffixes?: readonly string[];
  /** Declarations won't do. */
  readonly mustRun?: boolean;
}

/** The likeliest real file for the absolute `path`: with an extension added or swapped, a folder's entry, or a twin. */
export function findImportedFile(project: Project, path: string, search: Search = {}): string | undefined {
  const { tree } = project;
  const fileAt: FileAt = (each) => (search.mustRun && isDeclarationFile(each) ? undefined : tree.realFile(each));
  const asTwin: FileAt = (each) => {
    const file = asBuildTwin(project, each);
    return file && search.mustRun && isDeclarationFile(file) ? undefined : file;
  };
  const asEntry = (): string | undefined => {
    const entries = entriesOf(project, path, search.mustRun ? ["", "module", "source", "types"] : undefined);
    return firstOf(
      entries,
      (entry) => asFile(entry, fileAt) ?? (basename(entry) === "index" ? undefined : asTwin(entry)),
    );
  };
  return (
    (search.isFolder ? asEntry() : undefined) ??
    asFile(path, fileAt) ??
    firstOf(suffixedPaths(path, search), (each) => asFile(each, fileAt)) ??
    asEntry() ??
    asTwin(path)
  );
}

/** Every real file that a bundler, TypeScript or `require` takes for the absolute `path`, on any platform. */
export function reachableFiles(project: Project, path: string, search: Search = {}): string[] {
  const { tree } = project;
  const only = search.isFolder ? undefined : onlyFileFor(project, path, search.suffixes);
  if (only) return [only];
  if ((search.suffixes ?? []).every((suffix) => headOf(suffix) === "") && isSurelyAbsent(project, path))
    return [asBuildTwin(project, path) ?? []].flat();

  const fileAt: FileAt = (each) => tree.realFile(each);
  const found = [
    findImportedFile(project, path, search),
    (search.isFolder ? undefined : typedFile(tree, path)) ?? typedEntry(project, path),
    fileOfPath(project, path, search.isFolder ? "./" : path, true),
    ...suffixedPaths(path, search).map((each) => asFile(each, fileAt)),
  ];
  // A file goes before a folder of its name, but not every tool adds ".json". Each has its own field for the entry.
  const file = search.isFolder ? undefined : asFile(path, fileAt);
  if (tree.isFolder(path) && !(file && isCodeFile(file) && isTypeScriptFile(file))) {
    const byVersion = typesVersionsOf(project.manifests.in(path), ".");
    const entries = file && isCodeFile(file) ? [] : entriesOf(project, path);
    const named = entries.slice(0, -1).map((entry) => asFile(entry, fileAt));
    const index = named.some(Boolean) && !file ? [] : entries.slice(-1);
    found.push(...named, ...[...index, ...byVersion].map((entry) => asFile(entry, fileAt)));
  }
  if (search.suffixes?.length && !found.some(Boolean)) found.push(...scaledImages(tree, path));
  return [...new Set(found)].filter((file) => file !== undefined);
}

function firstOf(paths: readonly string[], fileAt: FileAt): string | undefined {
  for (const path of paths) {
    const file = fileAt(path);
    if (file) return file;
  }
  return undefined;
}

function asFile(path: string, fileAt: FileAt): string | undefined {
  return (
    firstOf(extensionTwinsOf(path), fileAt) ??
    firstOf(IMPLIED_EXTENSIONS, (extension) => fileAt(path + extension)) ??
    firstOf(assetTypesOf(path), fileAt)
  );
}

/** TypeScript reads the types of "a.css" from "a.d.css.ts". */
function assetTypesOf(path: string): string[] {
  const extension = extname(path);
  return extension ? [`${path.slice(0, -extension.length)}.d${extension}.ts`] : [];
}

/** The paths that the package.json in `folder` names, what runs before its types, and last the index. */
function entriesOf({ tree, manifests }: Project, folder: string, fields?: readonly string[]): string[] {
  if (!tree.isFolder(folder)) return [];
  const named = entryFieldsOf(manifests.in(folder)?.fields ?? {})
    .filter(({ conditions }) => !fields || fields.includes(conditions[0] ?? ""))
    .sort((a, b) => a.conditions.length - b.conditions.length);
  return [...named.map(({ path }) => resolve(folder, path)), childPath(folder, "index")];
}

/** TypeScript takes a source, or else declarations, before any JavaScript. */
function typedFile(tree: FileTree, path: string): string | undefined {
  const twins = codeExtensionOf(path) ? extensionTwinsOf(path).filter((twin) => !isJavaScriptFile(twin)) : [];
  const typed = twins.filter((twin) => !twin.endsWith(".jsx"));
  const paths = [...typed, ...assetTypesOf(path), ...TYPED_EXTENSIONS.map((extension) => path + extension)];
  return firstOf(paths, (each) => tree.realFile(each));
}

/** It goes by "main" only if there is no field for types, and then by the index. */
function typedEntry(project: Project, folder: string): string | undefined {
  const declared = entriesOf(project, folder, ["types"]);
  const entries = declared.length > 1 ? declared : entriesOf(project, folder, [""]);
  return firstOf(entries, (entry) => typedFile(project.tree, entry));
}

function suffixedPaths(path: string, { suffixes = [], isFolder }: Search): string[] {
  if (suffixes.length === 0) return [];
  const extension = codeExtensionOf(path) || extname(path);
  const stem = path.slice(0, path.length - extension.length);
  return suffixes.flatMap((suffix) => [
    ...(isFolder ? [] : [path + suffix, ...(extension ? [stem + suffix + extension] : [])]),
    childPath(path, `index${suffix}`),
  ]);
}

/** React Native takes "a@2x.png" for "a.png". */
function scaledImages(tree: FileTree, path: string): (string | undefined)[] {
  const folder = dirname(path);
  const names = [...tree.list(folder).keys()].filter((name) => name.replace(/@[\d.]+x(?=\.)/, "") === basename(path));
  return names.map((name) => tree.realFile(childPath(folder, name)));
}

function asBuildTwin(project: Project, path: string): string | undefined {
  const owner = project.modules.ownerOfFolder(dirname(path));
  if (owner.kind !== "module" || owner.reference.layouts.length === 0) return undefined;
  const inModule = `./${relativePath(owner.reference.root, path)}`;
  const spellings = [inModule, `${inModule}.js`, `${inModule}/index.js`];
  return firstOf(spellings, (spelling) => findModuleFile(project.tree, owner.reference, spelling));
}

const SEVERAL = "";
const IMPLIED = new Set(IMPLIED_EXTENSIONS);
const namesByStem = new WeakMap<Listing, Map<string, string>>();

const headsOfNames = new WeakMap<Listing, Set<string>>();

/** What no extension, platform or scale changes of a name. */
function headOf(name: string): string {
  const end = name.search(/[.@_-]/);
  return end < 0 ? name : name.slice(0, end);
}

/** `baseUrl` and `paths` send every package's name to a place where nothing is. One look-up tells that, too. */
function isSurelyAbsent({ tree, root }: Project, path: string): boolean {
  const folder = parentPath(path);
  if (folder === undefined || !tree.isAsOnDisk || folder.length < root.length) return false;
  const listing = tree.list(folder);
  let heads = headsOfNames.get(listing);
  if (!heads) headsOfNames.set(listing, (heads = new Set(Array.from(listing.keys(), headOf))));
  return !heads.has(headOf(path.slice(folder.length + 1))) && !tree.unlistable.has(folder);
}

function stemOf(name: string): string {
  const stem = withoutCodeExtension(name);
  if (stem !== name) return stem;
  const dot = name.lastIndexOf(".");
  return dot > 0 && IMPLIED.has(name.slice(dot)) ? name.slice(0, dot) : name;
}

/** Mostly a folder has one entry that a path can mean. Then all tools agree, and a single look-up does for them all. */
function onlyFileFor(project: Project, path: string, suffixes: readonly string[] = []): string | undefined {
  const { tree, manifests } = project;
  const folder = parentPath(path);
  if (folder === undefined || !tree.isAsOnDisk || folder.length < project.root.length) return undefined;
  const listing = tree.list(folder);
  let names = namesByStem.get(listing);
  if (!names) {
    namesByStem.set(listing, (names = new Map()));
    for (const name of listing.keys()) {
      const stem = stemOf(name);
      names.set(stem, names.has(stem) ? SEVERAL : name);
    }
  }

  const asked = path.slice(folder.length + 1);
  const stem = stemOf(asked);
  const name = names.get(stem);
  if (!name || suffixes.some((suffix) => names.has(stem + suffix))) return undefined;
  if (listing.get(name) === "folder") {
    const isPlain = name === asked && !manifests.in(path);
    return isPlain ? onlyFileFor(project, childPath(path, "index"), suffixes) : undefined;
  }
  const isMeant =
    name === asked || (stem === asked ? IMPLIED.has(name.slice(stem.length)) : extensionTwinsOf(asked).includes(name));
  return isMeant ? tree.realFile(childPath(folder, name)) : undefined;
}
