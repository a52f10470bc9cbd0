import type { Checker } from "../check/index.js";
import { compareText } from "../../core/diagnostics/index.js";
import { judgeAccess } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";

/** A requirement that a module's imports call for and its descriptor lacks. */
export interface Need {
  readonly name: string;
  readonly kind: NeedKind;
  /** The module that the requirement would point at; absent for a plain package, and for one not resolved yet. */
  readonly target: ResolvedModule | undefined;
  /** Why it can't simply be required. */
  readonly obstacle: { readonly reason: string; readonly hint: string } | undefined;
}

/** From the weakest to the strongest. */
const KINDS = ["test", "static", "plain"] as const;
export type NeedKind = (typeof KINDS)[number];

export function needsOf(checker: Checker, module: ResolvedModule): Need[] {
  const found = new Map<string, { kind: NeedKind; root: string | undefined }>();
  for (const { importer, imports } of checker.filesOf(module)) {
    for (const { landing, isTypeOnly } of imports) {
      if (landing?.kind !== "module" && landing?.kind !== "package") continue;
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
      obstacle: obstacleTo(checker, module, name, root),
    }));
}

/** `root` is the folder of the module that the imports land in. */
function obstacleTo(
  { graph }: Checker,
  module: ResolvedModule,
  name: string,
  root: string | undefined,
): Need["obstacle"] {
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

/** The entry in `requires`, as it is written. */
export function requirementText({ name, kind }: Pick<Need, "name" | "kind">): string {
  return kind === "plain" ? JSON.stringify(name) : `{ "module": ${JSON.stringify(name)}, "${kind}": true }`;
}
