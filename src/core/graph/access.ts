import { matchSubpath, starIn, twinsOf, typesPackageOf } from "../descriptor/index.js";
import type { ModuleExport, ModuleReference } from "../descriptor/index.js";
import type { ResolvedModule } from "./resolved-module.js";

export interface Importer {
  /** Absent for a file in no module. */
  readonly module: ResolvedModule | undefined;
  readonly isTest: boolean;
  /** The most builtins that the host lets the module's layer read, whatever its descriptor says. */
  readonly builtinCap?: readonly string[];
}

/** What an import lands on. */
export type ImportTarget =
  | ModuleTarget
  | { readonly kind: "builtin"; /** Without "node:". */ readonly name: string }
  | {
      readonly kind: "package";
      readonly name: string;
      /** Its `@types` package would do. */ readonly typesOnly?: boolean;
    }
  | { readonly kind: "unowned"; /** From the project's root. */ readonly path: string };

export interface ModuleTarget {
  readonly kind: "module";
  readonly reference: ModuleReference;
  /** The file, as "./…" from the module's root. Absent if an import by name leads to none, as before a build. */
  readonly path?: string;
  /** For an import by the module's name: what follows the name, as "." or "./…". */
  readonly subpath?: string;
}

export type AccessVerdict = "allowed" | "not-readable" | "not-exported" | "unowned-import";

/** The access rule. The checker, the runtime and the editor all ask here. */
export function judgeAccess({ module, isTest, builtinCap }: Importer, target: ImportTarget): AccessVerdict {
  if (module?.reference.broken) return "allowed";
  if (target.kind === "module") return judgeModule(module, isTest, target);
  if (!module) return "allowed";
  switch (target.kind) {
    case "builtin":
      return coversBuiltin(module.descriptor.builtins, target.name) && coversBuiltin(builtinCap, target.name)
        ? "allowed"
        : "not-readable";
    case "package": {
      const reads = (name: string): boolean => readsPackage(module, name, isTest);
      return reads(target.name) || (target.typesOnly && reads(typesPackageOf(target.name)))
        ? "allowed"
        : "not-readable";
    }
    case "unowned":
      return "unowned-import";
  }
}

function judgeModule(importer: ResolvedModule | undefined, isTest: boolean, target: ModuleTarget): AccessVerdict {
  const { reference } = target;
  if (reference.broken || reference.root === importer?.reference.root) return "allowed";
  if (importer) {
    const edge = importer.readEdge(reference.descriptor.name, isTest);
    // A requirement that failed to resolve is one fault, reported at the descriptor and not at every import.
    const failed = edge && !edge.target && !edge.requirement.static && !edge.requirement.test;
    if (!failed && edge?.target?.reference.root !== reference.root) return "not-readable";
  }
  return exportsBehind(target).some((entry) => isOpenTo(entry, importer?.name)) ? "allowed" : "not-exported";
}

/** No list covers every builtin, and "fs" covers "fs/promises". */
export function coversBuiltin(builtins: readonly string[] | undefined, name: string): boolean {
  return !builtins || builtins.some((allowed) => `${name}/`.startsWith(`${allowed.replace(/^node:/, "")}/`));
}

export function readsPackage(module: ResolvedModule, name: string, inTest: boolean): boolean {
  const { dependencies, devDependencies } = module.reference;
  return dependencies.includes(name) || (inTest && devDependencies.includes(name)) || !!module.readEdge(name, inTest);
}

export function isOpenTo({ targets, to }: ModuleExport, reader: string | undefined): boolean {
  return targets.length > 0 && (!to || (reader !== undefined && to.includes(reader)));
}

/** The exports that an import could be covered by: the one that it names, else all that lead to its file. */
export function exportsBehind({ reference, path, subpath }: ModuleTarget): readonly ModuleExport[] {
  const named = subpath === undefined ? undefined : matchSubpath(reference.descriptor.exports, subpath)?.entry;
  if (named && isOpenTo(named, undefined)) return [named];
  const leading = path === undefined ? [] : exportsOfFile(reference, path);
  return named ? [named, ...leading] : leading;
}

const exportsByFile = new WeakMap<ModuleReference, Map<string, readonly ModuleExport[]>>();

function exportsOfFile(reference: ModuleReference, path: string): readonly ModuleExport[] {
  let known = exportsByFile.get(reference);
  if (!known) exportsByFile.set(reference, (known = new Map()));
  let entries = known.get(path);
  if (!entries) known.set(path, (entries = findExportsOfFile(reference, path)));
  return entries;
}

function findExportsOfFile({ descriptor: { exports }, layouts }: ModuleReference, path: string): ModuleExport[] {
  const twins = twinsOf(path, layouts);
  return exports.filter((entry) =>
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

/** The subpaths of a module that `reader` may import. */
export function openSubpathsOf({ descriptor }: ModuleReference, reader: string | undefined): string[] {
  return descriptor.exports.filter((entry) => isOpenTo(entry, reader)).map(({ subpath }) => subpath);
}
