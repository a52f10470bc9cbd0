import { dirname, join } from "node:path";
import {
  extensionTwinsOf,
  INDEX_EXTENSIONS,
  isDeclarationFile,
  normalizePath,
  PLATFORM_SUFFIXES,
  twinsOf,
} from "../../core/descriptor/index.js";
import type { ModuleExport, ModuleReference } from "../../core/descriptor/index.js";
import { childPath, filesBelow, isJsonObject, LIMITS, relativePath, resolvePath, salvageJson } from "../files/index.js";
import type { FileTree } from "../files/index.js";

/** The real path of the file that a descriptor's `path` stands for: that file or, where it is missing, a twin. */
export function findModuleFile(
  tree: FileTree,
  module: Pick<ModuleReference, "root" | "layouts">,
  path: string,
): string | undefined {
  const firstOf = (candidates: readonly string[]): string | undefined => {
    for (const candidate of candidates) {
      const file = tree.realFile(resolvePath(module.root, candidate));
      if (file) return file;
    }
    return undefined;
  };
  // Layouts cost reading a tsconfig, and mostly the file is right there.
  const beside = extensionTwinsOf(path).filter((twin) => twin === path || !isDeclarationFile(twin));
  return firstOf(beside) ?? firstOf(twinsOf(path, module.layouts));
}

const ANGULAR_LIBRARY = "ng-package.json";

/** What the module at `root` exports if neither its descriptor nor its package.json says. */
export function conventionalExports(tree: FileTree, root: string): ModuleExport[] {
  const entries = tree.has(root, ANGULAR_LIBRARY) ? angularEntries(tree, root) : [];
  const index = entries.some(([subpath]) => subpath === ".") ? undefined : indexFile(tree, root);
  if (index !== undefined) entries.unshift([".", index]);
  return entries.map(([subpath, path]) => ({ subpath, targets: [{ path, conditions: [] }] }));
}

const INDEX_NAMES = ["", ...PLATFORM_SUFFIXES].map((suffix) => INDEX_EXTENSIONS.map((it) => `index${suffix}${it}`));

function indexFile(tree: FileTree, root: string): string | undefined {
  const places = [
    { folder: root, start: "./" },
    { folder: childPath(root, "src"), start: "./src/" },
  ].filter(({ folder }) => !tree.isAsOnDisk || [...tree.list(folder).keys()].some((it) => it.startsWith("index.")));
  for (const names of INDEX_NAMES) {
    for (const { folder, start } of places) {
      const name = names.find((it) => tree.has(folder, it) && tree.isFile(childPath(folder, it)));
      if (name !== undefined) return start + name;
    }
  }
  return undefined;
}

/** Each folder of an Angular library that has an ng-package.json is an entry point. Only the build lists them. */
function angularEntries(tree: FileTree, root: string): [subpath: string, path: string][] {
  const files = filesBelow(tree, root, ({ name, kind }) =>
    kind === "folder" ? name === "node_modules" || name.startsWith(".") : name !== ANGULAR_LIBRARY,
  );
  return files.flatMap((file): [string, string][] => {
    const { lib } = salvageJson(file, LIMITS.jsonBytes);
    const entry = isJsonObject(lib) && typeof lib.entryFile === "string" ? lib.entryFile : "src/public_api.ts";
    const folder = relativePath(root, dirname(file));
    const path = normalizePath(`./${folder}/${entry}`);
    return path.startsWith("./..") || !tree.isFile(join(root, path)) ? [] : [[folder ? `./${folder}` : ".", path]];
  });
}
