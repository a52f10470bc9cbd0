import { applyRules, compareDiagnostics, isError } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { withPositions } from "../../project/discovery/index.js";
import type { Project } from "../../project/discovery/index.js";
import { resolveProject } from "../../project/layers/index.js";
import { applyBaseline } from "./baseline/baseline.js";
import { readBaseline } from "./baseline/baseline-file.js";
import { Checker } from "./checker.js";
import type { ScanOptions } from "./checker.js";
import type { ScanCache } from "./cache/scan-cache.js";
import { scanFile } from "./sources/scan-file.js";
import { sharedScanner } from "./sources/shared-scanning.js";
import { foldTangles } from "./tangles.js";

export interface CheckOptions extends Omit<ScanOptions, "scan"> {
  readonly cache?: ScanCache;
}

export interface Summary {
  readonly modules: number;
  readonly files: number;
  readonly imports: number;
  readonly errors: number;
  readonly warnings: number;
}

export interface CheckReport {
  readonly root: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: Summary;
  /** How many findings the baseline accepted. */
  readonly baselined: number;
  /** Each module's folder from the root, and its name. */
  readonly folders: readonly (readonly [folder: string, module: string])[];
}

/** Resolves the project and checks all its files. */
export function checkProject(project: Project, { cache, ...options }: CheckOptions = {}): Checker {
  const startedAt = Date.now();
  const fresh = !cache || cache.isEmpty ? sharedScanner(project) : scanFile;
  const checker = new Checker(resolveProject(project, { plugins: true }));
  checker.checkAll({ scan: cache?.scanner(fresh, startedAt) ?? fresh, ...options });
  cache?.save();
  return checker;
}

/** All that is wrong before the baseline. `ofTypes` is what `check --types` has found. */
export function findingsOf(checker: Checker, ofTypes: readonly Diagnostic[] = []): Diagnostic[] {
  return [...checker.diagnostics(), ...applyRules(ofTypes, checker.graph.project.settings.rules ?? {})];
}

/** What is left to report after the baseline. Throws `invalid-baseline`. */
export function reportOf(checker: Checker, ofTypes?: readonly Diagnostic[]): CheckReport {
  const { graph } = checker;
  const { root, settings } = graph.project;
  const all = [...checker.unplacedDiagnostics(), ...applyRules(ofTypes ?? [], settings.rules ?? {})];
  const baseline = readBaseline(root);
  const { remaining, stale } = applyBaseline(graph, all, baseline, { types: !!ofTypes });
  const diagnostics = [
    ...foldTangles(checker, checker.placed(remaining), baseline),
    ...applyRules(withPositions(root, stale), settings.rules ?? {}),
  ].sort(compareDiagnostics);

  const errors = diagnostics.filter(isError).length;
  return {
    root,
    diagnostics,
    summary: {
      modules: graph.modules.length,
      ...checker.counts,
      errors,
      warnings: diagnostics.length - errors,
    },
    baselined: all.length - remaining.length,
    folders: graph.modules.map(({ reference, name }) => [graph.project.label(reference.root), name]),
  };
}
