import { basename } from "node:path";
import { requiredName, splitService } from "../../../core/descriptor/index.js";
import { diagnostic } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { impliedEdges, inDescriptor } from "../../../core/graph/index.js";
import type { RequirementEdge, ResolvedModule } from "../../../core/graph/index.js";
import type { WantedNames } from "./wanted-names.js";

/** The indexes of the requirements that `module` could do without. `imported` is of all its files. */
export function unusedRequirements(project: Project, module: ResolvedModule, imported: WantedNames): number[] {
  if (imported.isOpen) return [];
  const { uses, provides } = module.descriptor;
  const wanted = new Set([
    ...imported.names,
    ...[...uses, ...provides].map(({ service }) => splitService(service).name),
  ]);
  const patched = (project.patchOf(module.name)?.requires ?? []).map(requiredName);
  const strays = [...imported.strays];
  const isNeeded = (edge: RequirementEdge): boolean =>
    wanted.has(edge.requirement.module) ||
    patched.includes(edge.requirement.module) ||
    servesWithoutImport(edge) ||
    strays.some((specifier) => edge.target && mayMean(specifier, edge.target));

  const needed = module.edges.filter(isNeeded);
  // A requirement is also needed if it alone passes on something wanted, or passes it on to more files.
  const passesOn = (candidate: RequirementEdge): boolean => {
    const { requirement } = candidate;
    const isCovered = (name: string): boolean =>
      needed.some(
        (edge) =>
          edge.requirement.module === name &&
          (!edge.requirement.test || requirement.test) &&
          (!edge.requirement.static || requirement.static),
      );
    const implied = impliedEdges([candidate], module).map((edge) => edge.requirement.module);
    return implied.some((name) => wanted.has(name) && !isCovered(name));
  };
  return module.edges.flatMap((edge, index) => (needed.includes(edge) || passesOn(edge) ? [] : index));
}

export function unusedRequirementFault({ name, descriptor, reference }: ResolvedModule, index: number): Diagnostic {
  const required = descriptor.requires[index]!.module;
  return diagnostic("unused-requires", {
    message: `${name} requires ${required}, but imports nothing from it`,
    hint: "remove it, or run `mortise sync`",
    ...inDescriptor(reference, ["requires", index], required),
  });
}

/** A stray alias could lead into any module. A lone word is a package, or a name of the module that it stands for. */
function mayMean(specifier: string, { name, reference }: ResolvedModule): boolean {
  if (specifier.startsWith(".")) return specifier.split("/").includes(basename(reference.root));
  if (!/^\w[\w.-]*(:|$)/.test(specifier)) return true;
  return specifier === basename(reference.root) || name.split(/[./]/).includes(specifier);
}

/** What a requirement can be for, apart from imports: readers, ambient types, an activator to wait for, resources. */
function servesWithoutImport({ requirement, target }: RequirementEdge): boolean {
  if (requirement.transitive || requirement.module.startsWith("@types/") || requirement.module === "mortise")
    return true;
  return (
    !!target &&
    (target.reference.broken || target.descriptor.activator !== undefined || target.descriptor.resources !== undefined)
  );
}
