import { resolve } from "node:path";
import type { CheckedImport } from "../../check/index.js";
import { DESCRIPTOR_FILE, PROJECT_FILE } from "../../../core/descriptor/index.js";
import { compareText, PositionIndex } from "../../../core/diagnostics/index.js";
import type { JsonPointer } from "../../../core/diagnostics/index.js";
import { LIMITS, locateInJson, readSource } from "../../../project/files/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { Inspection } from "../inspection.js";
import { EntryOrigins } from "./origins.js";

export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

export interface ImportSite extends Required<Place> {
  readonly specifier: string;
  readonly typeOnly: boolean;
}

/** The imports in the files of `module` that land on a module, or on a plain package or builtin. */
export function importsOf(
  { checker, graph }: Inspection,
  module: ResolvedModule,
  target: ResolvedModule | { readonly kind: string; readonly name: string },
): ImportSite[] {
  const landsThere = (landing: CheckedImport["landings"][number]): boolean =>
    "kind" in target
      ? landing.kind === target.kind && "name" in landing && `${landing.name}/`.startsWith(`${target.name}/`)
      : landing.kind === "module" && landing.reference.root === target.reference.root;

  // Layers can share a folder, whose files are checked as those of the highest.
  const sites = checker.filesOf(graph.moduleAt(module.reference) ?? module).flatMap(({ importer, imports }) => {
    const matching = imports.filter(({ landings }) => landings.some(landsThere));
    if (matching.length === 0) return [];
    const file = graph.project.label(importer.file);
    const positions = new PositionIndex(readSource(importer.file));
    return matching.map(({ scanned, isTypeOnly }) => ({
      file,
      ...positions.at(scanned.start),
      specifier: scanned.specifier,
      typeOnly: isTypeOnly,
    }));
  });
  return sites.sort((a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column);
}

/** Where an entry of `requires` or `uses` is written: in the descriptor, or in its patch. */
export function declarationOf(
  { graph: { project } }: Inspection,
  { name, descriptor, reference }: ResolvedModule,
  [list, index]: readonly ["requires" | "uses", number],
): Place {
  const origins = new EntryOrigins(project, reference);
  const origin =
    list === "requires"
      ? origins.ofRequirement(descriptor.requires[index]!.module)
      : origins.ofUse(descriptor.uses[index]!.service);
  return origin === "patch"
    ? placeIn(resolve(project.root, PROJECT_FILE), PROJECT_FILE, ["patch", name, list])
    : placeIn(resolve(reference.root, DESCRIPTOR_FILE), reference.file ?? DESCRIPTOR_FILE, [list, index]);
}

function placeIn(path: string, file: string, pointer: JsonPointer): Place {
  const { line, column } = locateInJson(readSource(path, LIMITS.jsonBytes))(pointer);
  return { file, line, column };
}
