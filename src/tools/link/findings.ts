import { applyRule, compareDiagnostics, isError, placeOf, ResolutionError } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { withPositions } from "../../project/discovery/index.js";
import type { Project } from "../../project/discovery/index.js";
import { Policy } from "../../hosts/hooks/index.js";

/** Why something that a user might look for is not in the image. */
export type Omission = "module" | "provider" | "package" | "test" | "git-ignored" | "secret" | "link";

/** What linking has to say: errors that stop it, and what the summary should mention. */
export class Findings {
  readonly warnings = new Set<string>();
  /** Names, and for files their real paths. */
  readonly omissions = new Map<Omission, Set<string>>();
  readonly #project: Project;
  readonly #policy: Policy;
  readonly #errors: Diagnostic[] = [];

  constructor(project: Project) {
    this.#project = project;
    this.#policy = new Policy(project.settings.rules ?? {});
  }

  /** Whether the project's rules make a running program throw on this. */
  wouldThrow(found: Diagnostic): boolean {
    const ruled = applyRule(found, this.#policy.rules);
    return this.#policy.minds(found.code) && ruled !== undefined && isError(ruled);
  }

  /** A fault stops linking if it is `fatal`. Otherwise the program may never meet it, and it is only mentioned. */
  report(found: Diagnostic, { fatal }: { readonly fatal: boolean }): void {
    if (fatal) this.#errors.push({ ...found, severity: "error" });
    else this.warnings.add(found.file ? `${placeOf(found)}: ${found.message}` : found.message);
  }

  omit(kind: Omission, what: string): void {
    this.omissions.set(kind, (this.omissions.get(kind) ?? new Set<string>()).add(what));
  }

  rejectErrors(): void {
    if (this.#errors.length === 0) return;
    throw new ResolutionError(withPositions(this.#project.root, this.#errors).sort(compareDiagnostics));
  }
}
