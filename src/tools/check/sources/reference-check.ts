import type { Project } from "../../../project/discovery/index.js";
import { isJudged, judgeImport, ReferenceLocator } from "../../../project/imports/index.js";
import type { ImportingFile, ImportLocator } from "../../../project/imports/index.js";
import type { ScannedImport } from "../../../project/scan/index.js";
import type { CheckedImport, Finding } from "./import-check.js";

export interface CheckedReferences {
  /** Those that lead out of their module. They count as imports do. */
  readonly imports: readonly CheckedImport[];
  readonly findings: readonly Finding[];
}

/** Locates and judges the references that are no imports: mocks, URLs, globs, style sheets and the like. */
export class ReferenceCheck {
  readonly #project: Project;
  readonly #locator: ReferenceLocator;

  constructor(project: Project, locator: ImportLocator) {
    this.#project = project;
    this.#locator = new ReferenceLocator(project, locator);
  }

  check(importer: ImportingFile, references: readonly ScannedImport[]): CheckedReferences {
    const imports: CheckedImport[] = [];
    const findings: Finding[] = [];
    for (const scanned of references) {
      const landings = this.#locator.locate(importer, scanned);
      if (landings.length === 0) continue;
      // A glob may reach many files of a module. One finding says it.
      const refusals = new Map<string, Finding>();
      for (const landing of landings) {
        const whose = landing.kind === "module" ? landing.reference.root : "";
        if (refusals.get(whose)?.diagnostic.severity === "error" || !isJudged(scanned, landing)) continue;
        const diagnostic = judgeImport(this.#project, importer, scanned.specifier, landing);
        if (diagnostic) refusals.set(whose, { diagnostic, ...scanned });
      }
      findings.push(...refusals.values());
      const isTypeOnly = scanned.form === "types";
      imports.push({ scanned, landings, landing: landings[0], isTypeOnly, isSound: refusals.size === 0 });
    }
    return { imports, findings };
  }
}
