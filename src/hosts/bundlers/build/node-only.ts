import { diagnostic, quoted } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { descriptorOf } from "../../../core/graph/index.js";
import { findModuleFile } from "../../../project/discovery/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { writtenImportsOf } from "./written-imports.js";

/**
 * A provider is in a browser's build even if the page never asks for it, and no bundler says how it got there.
 * This finds the provider whose imports lead to `importer`, which needs the builtin `specifier`.
 */
export function explainNodeOnlyImport(
  { project, modules }: ProjectGraph,
  importer: string,
  specifier: string,
  isReachedFrom: (file: string) => boolean,
): Diagnostic | undefined {
  for (const { name, reference, descriptor } of modules) {
    const provision = descriptor.provides.find(({ when, path }) => {
      const file = when ? undefined : findModuleFile(project.tree, reference, path);
      return file !== undefined && isReachedFrom(file);
    });
    if (!provision) continue;
    return diagnostic("unresolved-import", {
      message: `the provider ${quoted(provision.id)} of ${provision.service} needs ${specifier}, which only Node has`,
      hint: `add "when": ["node"] to its entry in "provides" of ${descriptorOf(reference)}, so that other builds leave it out`,
      file: project.label(importer),
      ...writtenImportsOf(project, importer).find((written) => written.specifier === specifier)?.position,
      module: name,
      target: specifier,
    });
  }
  return undefined;
}
