import { DESCRIPTOR_FILE } from "../../core/descriptor/index.js";
import { diagnostic, quoted } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { fileDiagnostic } from "../../project/discovery/index.js";
import type { Project, WalkedFolder } from "../../project/discovery/index.js";
import { childPath, FileFault } from "../../project/files/index.js";
import { missingRequirement } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import type { ProjectGraph } from "../../project/layers/index.js";

/** The diagnostic for a file or folder that can't be read. */
export function unreadable(project: Project, path: string, fault: unknown): Diagnostic {
  const owner = project.modules.ownerOf(path);
  const module = owner.kind === "module" ? owner.reference.descriptor.name : "";
  return { line: 1, column: 1, ...fileDiagnostic("unparsable-file", project.label(path), fault), module, target: "" };
}

/** The folders, package.json files and tsconfigs that the check needed and had to do without. */
export function unreadableInputs({ project, modules }: ProjectGraph, folders: readonly WalkedFolder[]): Diagnostic[] {
  const faults = new Map(project.tsconfigs.faults);
  for (const folder of [project.root, ...modules.map(({ reference }) => reference.root)]) {
    const fault = project.manifests.in(folder)?.fault;
    if (fault) faults.set(childPath(folder, "package.json"), fault);
  }
  for (const { path } of folders) {
    const reason = project.tree.unlistable.get(path);
    const hint = 'let it be read, or add it to "ignore" in mortise.config.json';
    if (reason !== undefined) faults.set(path, new FileFault(`can't be listed: ${reason}`, hint));
  }
  return [...faults].map(([path, fault]) => unreadable(project, path, fault));
}

export function unlayeredModules({ project, discovery }: ProjectGraph): Diagnostic[] {
  return discovery.unlayered.map((root) => {
    const folder = project.label(root);
    return diagnostic("unlayered-module", {
      message: `the module in ${folder} is in no layer, so it is not checked`,
      hint: `add ${quoted(folder)} to the "modules" of a layer in mortise.config.json, or to "ignore"`,
      file: project.label(childPath(root, DESCRIPTOR_FILE)),
      module: "",
      target: folder,
    });
  });
}

/** The resolver lets a test requirement be absent, as it is in production. Where the tests are, it must be there. */
export function missingTestRequirements(graph: ProjectGraph, module: ResolvedModule): Diagnostic[] {
  const knownNames = (): string[] => graph.modules.map(({ name }) => name);
  return module.edges.flatMap(({ requirement, target }, index) =>
    requirement.test && !target
      ? (missingRequirement(module, index, graph.layerOf(module).surroundings, knownNames) ?? [])
      : [],
  );
}
