import { isCodeFile } from "../../../core/descriptor/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { diagnostic, quoted } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { findModuleFile } from "../../../project/discovery/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { isInside, readSource, relativePath, unlessFaulty } from "../../../project/files/index.js";
import { inDescriptor, isProvidedUnder } from "../../../core/graph/index.js";
import { staticImportsOf } from "../../hooks/index.js";
import { ImportLocator, isPathSpecifier } from "../../../project/imports/index.js";

const HINT = "finish copying the plugin, or correct the path";

/**
 * Tells a half-copied plugin without running any of it: the files that its descriptor names must be there, and so
 * must those that they import.
 */
export function missingFilesOf(
  project: Project,
  reference: ModuleReference,
  conditions: readonly string[] | undefined,
): Diagnostic[] {
  const { name, activator, provides } = reference.descriptor;
  const named = [
    ...(activator ? [{ path: activator, pointer: ["activator"] }] : []),
    ...provides.flatMap((provision, index) =>
      isProvidedUnder(provision, conditions) ? { path: provision.path, pointer: ["provides", index, "with"] } : [],
    ),
  ];
  const faults: Diagnostic[] = [];
  const files = new Set<string>();
  for (const { path, pointer } of named) {
    const file = findModuleFile(project.tree, reference, path);
    const message = `the plugin ${name} has no ${path.slice(2)}`;
    if (file) files.add(file);
    else faults.push(diagnostic("missing-file", { message, hint: HINT, ...inDescriptor(reference, pointer, path) }));
  }

  const locator = new ImportLocator(project, { referenceNamed: () => undefined });
  for (const file of files) {
    for (const specifier of importedPathsOf(file)) {
      const landing = locator.locate({ file, module: undefined, isTest: false }, specifier, "import");
      if (landing.file && isInside(reference.root, landing.file)) files.add(landing.file);
      if (landing.kind !== "unresolved") continue;
      const message = `the plugin ${name} has no ${quoted(specifier)}, which its ${relativePath(reference.root, file)} imports`;
      faults.push(diagnostic("missing-file", { message, hint: HINT }));
    }
  }
  return faults;
}

function importedPathsOf(file: string): string[] {
  const imports = isCodeFile(file) ? unlessFaulty(() => staticImportsOf(file, readSource(file))) : undefined;
  return (imports ?? []).map(({ specifier }) => specifier).filter(isPathSpecifier);
}
