// Node's own way to a file, with nothing added: https://nodejs.org/api/esm.html#resolution-algorithm-specification and
// https://nodejs.org/api/modules.html#all-together. It is repeated here because `link` and `check` have no running
// importer to ask Node for, and because Node takes much longer to fail than to succeed.
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { REQUIRE_EXTENSIONS } from "../../core/descriptor/index.js";
import type { Project } from "../discovery/index.js";
import { childPath, isJsonObject, resolvePath } from "../files/index.js";

/** The real file that is at a path when the program runs. */
export type FileAt = (path: string) => string | undefined;

/** What a map gives: a target, `null` where it closes the subpath or is invalid, and nothing where it is silent. */
export type MappedTarget = string | null | undefined;

/** The path that an import, which is a URL, names from `folder`. */
export function pathOfUrl(folder: string, specifier: string): string | undefined {
  if (specifier.startsWith(".") && !/[?#%\\\t\n\r]|[ /.]$/.test(specifier)) return resolvePath(folder, specifier);
  try {
    const url = new URL(specifier, pathToFileURL(childPath(folder, "importer")));
    return url.pathname.endsWith("/") ? undefined : resolve(fileURLToPath(url));
  } catch {
    return undefined;
  }
}

/** Whether a specifier ends in a way that only a folder can. */
export function namesFolder(specifier: string): boolean {
  const last = specifier.at(-1);
  return last === "/" || (last === "." && /(^|\/)\.\.?$/.test(specifier));
}

/** The file that Node loads for a path. */
export function fileOfPath(
  project: Project,
  folder: string,
  specifier: string,
  isRequired: boolean,
  fileAt: FileAt = (path) => project.tree.realFile(path),
): string | undefined {
  if (!isRequired) {
    const path = pathOfUrl(folder, specifier);
    return path && fileAt(path);
  }
  const path = resolvePath(folder, specifier);
  return (namesFolder(specifier) ? undefined : requiredFile(path, fileAt)) ?? mainFile(project, path, fileAt);
}

/** The file that Node loads for a subpath of the package in `home`. `conditions` include "import" or "require". */
export function fileOfPackage(
  project: Project,
  home: string,
  subpath: string,
  conditions: readonly string[],
): string | undefined {
  const exports = project.manifests.in(home)?.fields.exports;
  if (exports !== undefined && exports !== null) {
    const target = exportedTarget(exports, subpath, conditions);
    return target ? fileOfPath(project, home, target, false) : undefined;
  }
  if (subpath === ".") return mainFile(project, home, (path) => project.tree.realFile(path));
  return fileOfPath(project, home, subpath, conditions.includes("require"));
}

function requiredFile(path: string, fileAt: FileAt): string | undefined {
  return fileAt(path) ?? withExtension(path, fileAt);
}

function withExtension(path: string, fileAt: FileAt): string | undefined {
  for (const extension of REQUIRE_EXTENSIONS) {
    const file = fileAt(path + extension);
    if (file) return file;
  }
  return undefined;
}

function mainFile({ manifests, tree }: Project, folder: string, fileAt: FileAt): string | undefined {
  if (!tree.isFolder(folder)) return undefined;
  const main = manifests.in(folder)?.fields.main;
  const path = typeof main === "string" && main !== "" ? resolve(folder, main) : undefined;
  const named = path && (requiredFile(path, fileAt) ?? withExtension(childPath(path, "index"), fileAt));
  return named ?? withExtension(childPath(folder, "index"), fileAt);
}

/** What the `exports` of a package.json give for a subpath. */
export function exportedTarget(exports: unknown, subpath: string, conditions: readonly string[]): MappedTarget {
  const keys = isJsonObject(exports) ? Object.keys(exports) : [];
  const subpaths = keys.filter((key) => key.startsWith(".")).length;
  if (subpaths > 0 && subpaths < keys.length) return null;
  return mappedTarget(subpaths > 0 ? exports : { ".": exports }, subpath, conditions);
}

/** What a map of subpaths, or the `imports` of a package.json, give for a key. Only the latter may name a package. */
export function mappedTarget(map: unknown, key: string, conditions: readonly string[]): MappedTarget {
  if (!isJsonObject(map)) return undefined;
  const pattern = Object.hasOwn(map, key) && !key.includes("*") ? key : patternFor(Object.keys(map), key);
  if (pattern === undefined) return undefined;
  const target = selectTarget(map[pattern], conditions, key.startsWith("#"));
  if (!target || !pattern.includes("*")) return target;
  const first = pattern.indexOf("*");
  const star = key.slice(first, key.length - (pattern.length - first - 1));
  return target.startsWith("./") && hasInvalidSegment(star) ? null : target.split("*").join(star);
}

function patternFor(keys: readonly string[], key: string): string | undefined {
  const matching = keys.filter((pattern) => {
    const [before = "", after, ...more] = pattern.split("*");
    const isPattern = after !== undefined && more.length === 0;
    return isPattern && key.length >= pattern.length && key.startsWith(before) && key.endsWith(after);
  });
  return matching.sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0];
}

const DEEPEST_CONDITION = 64;

function selectTarget(value: unknown, conditions: readonly string[], mayBeBare: boolean, depth = 0): MappedTarget {
  if (typeof value === "string") {
    const isValid = value.startsWith("./")
      ? !hasInvalidSegment(value.slice(2))
      : mayBeBare && !/^(\.\.)?\//.test(value) && !URL.canParse(value);
    return isValid ? value : null;
  }
  if (typeof value !== "object" || value === null || depth > DEEPEST_CONDITION) return null;

  // A list passes over what is closed or invalid. Among conditions, that is an answer.
  const isList = Array.isArray(value);
  let outcome: MappedTarget = isList && value.length === 0 ? null : undefined;
  for (const [condition, inner] of Object.entries(value)) {
    if (!isList && condition !== "default" && !conditions.includes(condition)) continue;
    const target = selectTarget(inner, conditions, mayBeBare, depth + 1);
    if (target === null && isList) outcome = null;
    else if (target !== undefined) return target;
  }
  return outcome;
}

function hasInvalidSegment(path: string): boolean {
  const decoded = path.replace(/%([0-7][\da-f])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return /(^|[/\\])(\.\.?|node_modules)([/\\]|$)/i.test(decoded);
}
