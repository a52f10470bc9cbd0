import { resolve } from "node:path";
import { applyBaseline, foldTangles, readBaseline } from "../../check/index.js";
import type { Checker, FoldedDiagnostic } from "../../check/index.js";
import { compareDiagnostics } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { Problem } from "../portable/index.js";

/** A diagnostic, as it is shown, and whose it is. */
export interface Finding {
  readonly diagnostic: FoldedDiagnostic;
  readonly problem: Problem;
  /** Absent if its file is in no resolved module. */
  readonly module: ResolvedModule | undefined;
}

/** All that `check` finds, including what the baseline accepts. */
export function findingsOf(checker: Checker): Finding[] {
  const { graph } = checker;
  const { root, modules } = graph.project;
  const all = checker.diagnostics();
  const baseline = readBaseline(root);
  const remaining = new Set(applyBaseline(graph, all, baseline).remaining);
  const open = new Set(foldTangles(checker, [...remaining], baseline));
  const accepted = foldTangles(
    checker,
    all.filter((found) => !remaining.has(found)),
  );
  const byDescriptor = new Map(graph.modules.toReversed().map((module) => [module.reference.file, module]));

  // By file, since a name alone doesn't tell apart the modules of several layers.
  function moduleOf({ file, module: name }: Diagnostic): ResolvedModule | undefined {
    if (file === undefined) return undefined;
    const owner = modules.ownerOf(resolve(root, file));
    const module = byDescriptor.get(file) ?? (owner.kind === "module" ? graph.moduleAt(owner.reference) : undefined);
    return name === undefined || module?.name === name ? module : undefined;
  }

  return [...open, ...accepted].sort(compareDiagnostics).map((diagnostic) => {
    const { code, severity, message, hint, details, file, line, column } = diagnostic;
    const problem = { code, severity, message, hint, details, file, line, column, baselined: !open.has(diagnostic) };
    return { diagnostic, problem, module: moduleOf(diagnostic) };
  });
}
