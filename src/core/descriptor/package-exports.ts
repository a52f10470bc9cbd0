import type { ExportTarget, ModuleExport } from "./export-map.js";
import { COMPONENT_EXTENSIONS, endsInOneOf, IMPLIED_EXTENSIONS, STYLE_EXTENSIONS } from "./extensions.js";
import { normalizePath } from "./paths.js";

type Manifest = Readonly<Record<string, unknown>>;

const hasExtension = endsInOneOf(IMPLIED_EXTENSIONS, COMPONENT_EXTENSIONS, STYLE_EXTENSIONS);

const DEEPEST_CONDITION = 16;

function targetsOf(value: unknown, conditions: readonly string[], depth = 0): ExportTarget[] {
  if (typeof value === "string") return [{ path: value, conditions }];
  if (typeof value !== "object" || value === null || depth > DEEPEST_CONDITION) return [];
  return Object.entries(value).flatMap(([condition, inner]) => {
    const always = Array.isArray(value) || condition === "default";
    return targetsOf(inner, always ? conditions : [...conditions, condition], depth + 1);
  });
}

/** The `exports` or `imports` of a package.json, with nested conditions laid out flat, in order. */
export function subpathMapOf(field: unknown): ModuleExport[] {
  const isMap = typeof field === "object" && field !== null && Object.keys(field).every((key) => /^[.#]/.test(key));
  const entries = isMap ? Object.entries(field) : [[".", field] as const];
  return entries.map(([subpath, value]) => ({ subpath, targets: targetsOf(value, []) }));
}

const ENTRY_FIELDS: readonly (readonly [field: string, conditions: readonly string[]])[] = [
  ["types", ["types"]],
  ["typings", ["types"]],
  ["main", []],
  ["module", ["module"]],
  ["browser", ["browser"]],
  ["svelte", ["svelte"]],
  ["source", ["source"]],
];

/** The files that `main` and its like name. As in Node, they may leave out ".js" or "/index.js". */
export function entryFieldsOf(manifest: Manifest): ExportTarget[] {
  return ENTRY_FIELDS.flatMap(([field, conditions]) => {
    const value = manifest[field];
    if (typeof value !== "string" || value === "") return [];
    const path = normalizePath(value);
    const isWhole = hasExtension(path);
    const paths = isWhole ? [path] : [path, `${path}.js`, `${path}/index.js`].map(normalizePath);
    return paths.map((candidate) => ({ path: candidate, conditions }));
  });
}

/** What a package.json exports; nothing if it doesn't say. */
export function exportsOfManifest(manifest: Manifest): ModuleExport[] | undefined {
  const hasMap = manifest.exports !== undefined && manifest.exports !== null;
  const entries = hasMap ? subpathMapOf(manifest.exports) : [{ subpath: ".", targets: entryFieldsOf(manifest) }];
  if (!hasMap && entries[0]?.targets.length === 0) return undefined;
  return entries.map(({ subpath, targets }) => ({
    subpath,
    targets: targets
      .map((target) => ({ ...target, path: normalizePath(target.path) }))
      .filter(({ path }) => !/^\.\/(\/|\.\.(\/|$))/.test(path)),
  }));
}
