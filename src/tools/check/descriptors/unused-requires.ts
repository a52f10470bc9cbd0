import { basename } from "node:path";
import { requiredName, splitService, splitSpecifier, typesPackageOf } from "../../../core/descriptor/index.js";
import { diagnostic } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { impliedEdges, inDescriptor } from "../../../core/graph/index.js";
import type { RequirementEdge, ResolvedModule } from "../../../core/graph/index.js";
import type { CheckedFile } from "../sources/import-check.js";

/** The indexes of the requirements that `module` could do without. `files` are all of its own. */
export function unusedRequirements(project: Project, module: ResolvedModule, files: readonly CheckedFile[]): number[] {
  const wanted = wantedNames(module, files);
  if (!wanted) return [];
  const patched = (project.patchOf(module.name)?.requires ?? []).map(requiredName);
  const strays = straySpecifiers(files);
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

/** Nothing if the module could be importing anything. */
function wantedNames({ descriptor }: ResolvedModule, files: readonly CheckedFile[]): Set<string> | undefined {
  const wanted = new Set([...descriptor.uses, ...descriptor.provides].map(({ service }) => splitService(service).name));
  const packages = new Set<string>();
  for (const { scan, imports } of files) {
    if (scan.fault) return undefined;
    for (const { scanned, landings } of imports) {
      if (landings.length === 0 && !/^["'`]\.\//.test(scanned.specifier)) return undefined;
      for (const landing of landings) {
        if (landing.kind === "module") wanted.add(landing.reference.descriptor.name);
        else if (landing.kind === "unresolved") wanted.add(splitSpecifier(scanned.specifier).name);
        else if (landing.kind === "package") packages.add(landing.name);
      }
    }
  }
  for (const name of packages) wanted.add(name).add(typesPackageOf(name));
  return wanted;
}

/** The specifiers that lead nowhere, not even into a module's folder. A tool's own settings may know better. */
function straySpecifiers(files: readonly CheckedFile[]): string[] {
  const strays = new Set<string>();
  for (const { imports } of files)
    for (const { scanned, landing } of imports) {
      // A path is listed as virtual when a build makes its file.
      const isStray =
        landing?.kind === "unresolved" || (landing?.kind === "exempt" && scanned.specifier.startsWith("."));
      if (isStray && !scanned.via) strays.add(scanned.specifier);
    }
  return [...strays];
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
