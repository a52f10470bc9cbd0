import type { CheckedImport, Checker } from "../check/index.js";
import { isModuleName } from "../../core/descriptor/index.js";
import type { WrittenDescriptor } from "../../core/descriptor/index.js";
import type { Project } from "../../project/discovery/index.js";
import { compareText, quoted } from "../../core/diagnostics/index.js";
import { judgeAccess } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";

/** A requirement that a module's imports call for and its descriptor lacks. */
export interface Need {
  readonly name: string;
  readonly kind: NeedKind;
  /** The module that the requirement would point at; absent for a plain package, and for one not resolved yet. */
  readonly target: ResolvedModule | undefined;
  /** A plain package that no package.json in or above the module lists. */
  readonly isUnlisted: boolean;
  /** Why it can't simply be required. */
  readonly obstacle: { readonly reason: string; readonly hint: string } | undefined;
}

/** From the weakest to the strongest. */
const KINDS = ["test", "static", "plain"] as const;
export type NeedKind = (typeof KINDS)[number];

export function needsOf(checker: Checker, module: ResolvedModule): Need[] {
  const found = new Map<string, { kind: NeedKind; root: string | undefined }>();
  for (const { importer, imports } of checker.filesOf(module)) {
    for (const { landing, isTypeOnly, isSound } of eachLanding(imports)) {
      // A reference that is no finding, such as a mock of a package, keeps a requirement but calls for none.
      if (isSound) continue;
      if (landing?.kind !== "module" && landing?.kind !== "package") continue;
      // What a test file of its own would bring along is never opened to shipped code.
      if (landing.kind === "module" && landing.reference.root === module.reference.root) continue;
      // A forbidden import has another verdict, so it calls for no requirement.
      if (judgeAccess(importer, landing) !== "not-readable") continue;
      const name = landing.kind === "module" ? landing.reference.descriptor.name : landing.name;
      // A package of types has nothing to run, however it is imported.
      const kind = importer.isTest ? "test" : isTypeOnly || name.startsWith("@types/") ? "static" : "plain";
      const known = found.get(name)?.kind;
      if (known && KINDS.indexOf(known) >= KINDS.indexOf(kind)) continue;
      found.set(name, { kind, root: landing.kind === "module" ? landing.reference.root : undefined });
    }
  }
  return [...found]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, { kind, root }]) => ({
      name,
      kind,
      target: module.configuration.findModule(name),
      isUnlisted: root === undefined && isUnlistedPackage(checker.graph.project, module, name),
      obstacle: obstacleTo(checker, module, name, root),
    }));
}

/** An import that could reach several files, as one import of each. */
export function eachLanding(imports: readonly CheckedImport[]): CheckedImport[] {
  return imports.flatMap((each) =>
    each.landings.length > 1 ? each.landings.map((landing) => ({ ...each, landing })) : each,
  );
}

/** `root` is the folder of the module that the imports land in. */
function obstacleTo(
  { graph }: Checker,
  module: ResolvedModule,
  name: string,
  root: string | undefined,
): Need["obstacle"] {
  if (!isModuleName(name)) {
    return {
      reason: `${quoted(name)} is no name that requires can hold`,
      hint: `list it in a package.json beside the descriptor of ${module.name}`,
    };
  }
  const inSight = module.configuration.findModule(name);
  if (inSight) {
    if (inSight.reference.root === root) return undefined;
    return {
      reason: `it would mean another ${name} than the one imported`,
      hint: `import ${name} by its name, or rename one of the two`,
    };
  }
  const { surroundings } = graph.layerOf(module);
  const layer = surroundings.foreignLayer?.(name);
  if (layer !== undefined) {
    return {
      reason: `it would be a layer-violation: ${name} is in layer "${layer}", no ancestor of "${surroundings.layer}"`,
      hint: `move ${name} up, or let it provide a service that ${module.name} uses`,
    };
  }
  const { root: own } = module.reference;
  const isFound =
    root === undefined
      ? surroundings.plainPackage?.(module.reference, name)
      : graph.project.manifests.installed(own, name) === root;
  if (isFound) return undefined;
  return {
    reason: "it would not be found",
    hint: surroundings.hintFor?.(name) ?? `list ${name} in the package.json of ${module.name}`,
  };
}

export function isUnresolved({ landings, isSound }: CheckedImport): boolean {
  return !isSound && landings.some(({ kind }) => kind === "unresolved");
}

export function isUnlistedPackage({ manifests }: Project, { reference }: ResolvedModule, name: string): boolean {
  return !manifests.listing(reference.root, name);
}

/** The entry in `requires`. */
export function requirementOf({ name, kind }: Need): NonNullable<WrittenDescriptor["requires"]>[number] {
  return kind === "plain" ? name : { module: name, [kind]: true };
}
