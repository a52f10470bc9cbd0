import { isCodeFile, matchSubpath, starIn, twinsOf } from "../descriptor/index.js";
import type { ModuleExport, ModuleReference } from "../descriptor/index.js";
import type { Constraints } from "./constraints.js";
import type { ModuleTarget } from "./import-target.js";

/** A resolved module, as far as an export's `to` looks at it. */
interface Reader {
  readonly reference: ModuleReference;
  readonly configuration: { readonly constraints: Constraints };
}

/** Whether `reader` may import this export of `owner`. A file in no module is no reader. */
export function isOpenTo({ targets, to }: ModuleExport, owner: ModuleReference, reader: Reader | undefined): boolean {
  if (targets.length === 0 || !to) return targets.length > 0;
  return !!reader && reader.configuration.constraints.matcher.selects(to, reader.reference, owner);
}

/** The exports that an import could be covered by: the one that it names, else all that lead to its file. */
export function exportsBehind({ reference, path, subpath }: ModuleTarget): readonly ModuleExport[] {
  const named = subpath === undefined ? undefined : matchSubpath(reference.descriptor.exports, subpath)?.entry;
  if (named && isOpenTo(named, reference, undefined)) return [named];
  const leading = path === undefined ? [] : exportsOfFile(reference, path);
  return named ? [named, ...leading] : leading;
}

interface ExportIndex {
  /** Positions in the module's exports, by the path of a target. Under "*" are those that have a pattern for one. */
  readonly byTarget: ReadonlyMap<string, readonly number[]>;
  readonly byFile: Map<string, readonly ModuleExport[]>;
  readonly hasDeprecated: boolean;
}

const indexes = new WeakMap<ModuleReference, ExportIndex>();

function indexOf(reference: ModuleReference): ExportIndex {
  let index = indexes.get(reference);
  if (!index) {
    const { exports } = reference.descriptor;
    const byTarget = new Map<string, number[]>();
    exports.forEach(({ targets }, at) => {
      for (const { path } of targets) {
        const key = path.includes("*") ? "*" : path;
        if (!byTarget.get(key)?.push(at)) byTarget.set(key, [at]);
      }
    });
    index = { byTarget, byFile: new Map(), hasDeprecated: exports.some((entry) => entry.deprecated) };
    indexes.set(reference, index);
  }
  return index;
}

export function hasDeprecatedExport(reference: ModuleReference): boolean {
  return indexOf(reference).hasDeprecated;
}

function exportsOfFile(reference: ModuleReference, path: string): readonly ModuleExport[] {
  const { byFile } = indexOf(reference);
  let entries = byFile.get(path);
  if (!entries) byFile.set(path, (entries = findExportsOfFile(reference, path)));
  return entries;
}

function findExportsOfFile(reference: ModuleReference, path: string): ModuleExport[] {
  const { exports } = reference.descriptor;
  const { byTarget } = indexOf(reference);
  const twins = twinsOf(path, reference.layouts);
  const positions = new Set(byTarget.get("*"));
  for (const twin of twins) byTarget.get(twin)?.forEach((at) => positions.add(at));
  const candidates = [...positions].sort((a, b) => a - b).map((at) => exports[at]!);
  return candidates.filter((entry) =>
    entry.targets.some((target) => {
      if (!target.path.includes("*")) return twins.includes(target.path);
      // A pattern covers a file only if no more specific key takes its subpath away, under any of its names.
      const subpaths = twins
        .flatMap((twin) => starIn(target.path, twin) ?? [])
        .map((star) => entry.subpath.split("*").join(star));
      return subpaths.length > 0 && subpaths.every((subpath) => isServedBy(entry, exports, subpath, twins));
    }),
  );
}

function isServedBy(
  entry: ModuleExport,
  exports: readonly ModuleExport[],
  subpath: string,
  twins: readonly string[],
): boolean {
  const match = matchSubpath(exports, subpath);
  if (match?.entry === entry) return true;
  // Another key that leads to the same file with no restriction takes nothing away.
  return !!match && !match.entry.to && match.targets.some(({ path }) => twins.includes(path));
}

/** The exports that let anyone import any code of the module: "./*", or a pattern for all its sources or output. */
export function catchAllExports(reference: ModuleReference): ModuleExport[] {
  const isWhole = (folder: string): boolean =>
    /^\.\/((src|lib|dist)\/)?$/.test(folder) ||
    reference.layouts.some(({ rootDir, outDir }) => folder === rootDir || folder === outDir);
  return reference.descriptor.exports.filter(
    ({ subpath, targets, to }) =>
      !to &&
      subpath.includes("*") &&
      targets.some(({ path }) => {
        const [folder = "", ending] = path.split("*");
        const isCode = ending !== undefined && (!ending.includes(".") || isCodeFile(`./name${ending}`));
        return isCode && (subpath.startsWith("./*") || isWhole(folder));
      }),
  );
}

/** A module is open if it exports by a catch-all, its package.json's included. Any other is closed. */
export function isOpenModule(reference: ModuleReference): boolean {
  return catchAllExports(reference).length > 0;
}
