import { matchSubpath, typesPackageOf } from "../descriptor/index.js";
import { exportsBehind, hasDeprecatedExport, isOpenTo } from "./exports.js";
import type { ImportTarget, ModuleTarget, PackageTarget, TestImport } from "./import-target.js";
import type { ResolvedModule } from "./resolved-module.js";

export interface Importer {
  /** Absent for a file in no module. */
  readonly module: ResolvedModule | undefined;
  readonly isTest: boolean;
  /** The most builtins that the host lets the module's layer read, whatever its descriptor says. */
  readonly builtinCap?: readonly string[];
}

/** "deprecated-import" is allowed too, with a warning. */
export type AccessVerdict =
  "allowed" | "forbidden" | "not-readable" | "not-exported" | "unowned-import" | "deprecated-import";

/** The access rule. The checker, the runtime, the bundlers and the editor all ask here. */
export function judgeAccess(importer: Importer, target: ImportTarget): AccessVerdict {
  const { module, isTest, builtinCap } = importer;
  if (module?.reference.broken || (target.kind === "module" && target.reference.broken)) return "allowed";
  if (!module) return target.kind === "module" ? judgeExport(undefined, target) : "allowed";
  if (module.configuration.constraints.breachOf(module.reference, target, isTest)) return "forbidden";
  switch (target.kind) {
    case "module":
      if (target.reference.root === module.reference.root)
        return testOnlyImport(importer, target)?.verdict ?? "allowed";
      return readsModule(module, target, isTest) ? judgeExport(module, target) : "not-readable";
    case "builtin":
      return coversBuiltin(module.descriptor.builtins, target.name) && coversBuiltin(builtinCap, target.name)
        ? "allowed"
        : "not-readable";
    case "package":
      return mayImportPackage(module, target, isTest) ? "allowed" : "not-readable";
    case "unowned":
      // Tests and the settings of tools are not shipped, so a helper that they share needs no module.
      return isTest ? "allowed" : "unowned-import";
  }
}

function readsModule(importer: ResolvedModule, { reference, typesOnly }: ModuleTarget, isTest: boolean): boolean {
  const edge = importer.readEdge(reference.descriptor.name, isTest);
  // A requirement that failed to resolve is one fault, reported at the descriptor and not at every import.
  const failed = edge && !edge.target && !edge.requirement.static && !edge.requirement.test;
  // Two plugins can't be each other's parents, so the static side of a loop that is allowed points at nothing.
  const closesLoop = edge?.requirement.static && !edge.target && importer.configuration.constraints.allowsStaticLoops;
  return failed || (typesOnly && closesLoop) || edge?.target?.reference.root === reference.root;
}

function judgeExport(importer: ResolvedModule | undefined, target: ModuleTarget): AccessVerdict {
  if (!exportsBehind(target).some((entry) => isOpenTo(entry, target.reference, importer))) return "not-exported";
  return deprecationOf(importer, target) ? "deprecated-import" : "allowed";
}

/** What to use instead, if the export or its module is deprecated. `subpath` is that of a deprecated export. */
export function deprecationOf(
  importer: ResolvedModule | undefined,
  target: ModuleTarget,
): { readonly advice: string; readonly subpath?: string } | undefined {
  const { exports, deprecated } = target.reference.descriptor;
  if (hasDeprecatedExport(target.reference)) {
    const open = exportsBehind(target).filter((entry) => isOpenTo(entry, target.reference, importer));
    const named = target.subpath === undefined ? undefined : matchSubpath(exports, target.subpath)?.entry;
    // A file that also has an export in good standing is deprecated only under its old name. A pattern that merely
    // takes it in, such as a catch-all, doesn't count against an export of that very file.
    const exact = open.filter(({ subpath }) => !subpath.includes("*"));
    const used = named && open.includes(named) ? [named] : exact.length > 0 ? exact : open;
    const [first] = used;
    if (first && used.every((entry) => entry.deprecated)) return { advice: first.deprecated!, subpath: first.subpath };
  }
  return deprecated === undefined ? undefined : { advice: deprecated };
}

/**
 * What shipped code would reach through a test file of its own, although only tests may. A helper that imports
 * nothing of the kind is harmless.
 */
export function testOnlyImport(
  importer: Importer,
  { testImports, typesOnly }: ModuleTarget,
): (TestImport & { readonly verdict: "forbidden" | "not-readable" }) | undefined {
  if (importer.isTest || typesOnly || !testImports) return undefined;
  for (const { file, target } of testImports()) {
    const isOwn = target.kind === "module" && target.reference.root === importer.module?.reference.root;
    if (isOwn || target.typesOnly) continue;
    const verdict = judgeAccess(importer, target);
    if (verdict !== "forbidden" && verdict !== "not-readable") continue;
    // What not even a test may import is reported in the test file.
    const asTest = judgeAccess({ ...importer, isTest: true }, target);
    if (asTest !== "forbidden" && asTest !== "not-readable") return { file, target, verdict };
  }
  return undefined;
}

/** No list covers every builtin, and "fs" covers "fs/promises". */
export function coversBuiltin(builtins: readonly string[] | undefined, name: string): boolean {
  return !builtins || builtins.some((allowed) => `${name}/`.startsWith(`${allowed.replace(/^node:/, "")}/`));
}

export function readsPackage(module: ResolvedModule, name: string, inTest: boolean): boolean {
  const { dependencies, devDependencies } = module.reference;
  return dependencies.includes(name) || (inTest && devDependencies.includes(name)) || !!module.readEdge(name, inTest);
}

/** Types are gone when the code ships, so a devDependency will do for them, and so will the package's "@types". */
function mayImportPackage(module: ResolvedModule, { name, typesOnly }: PackageTarget, isTest: boolean): boolean {
  if (!typesOnly) return readsPackage(module, name, isTest);
  return [name, typesPackageOf(name)].some(
    (each) => readsPackage(module, each, isTest) || module.reference.devDependencies.includes(each),
  );
}
