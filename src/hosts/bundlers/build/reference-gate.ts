import { isStyleFile } from "../../../core/descriptor/index.js";
import { isError } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { judgeImport, ReferenceLocator } from "../../../project/imports/index.js";
import type { ImportLocator } from "../../../project/imports/index.js";
import type { ReferenceKind } from "../../../project/scan/index.js";
import type { describeImporter, Policy } from "../../hooks/index.js";
import { writtenImportsOf } from "./written-imports.js";
import type { WrittenImport } from "./written-imports.js";

type ImporterAt = (file: string) => ReturnType<typeof describeImporter>;

/** Judges, as `check` does, the globs, URLs and style sheets that a tool follows without telling where they led. */
export class ReferenceGate {
  readonly #project: Project;
  readonly #policy: Policy;
  readonly #locator: ReferenceLocator;
  readonly #importerAt: ImporterAt;

  constructor(project: Project, policy: Policy, locator: ImportLocator, importerAt: ImporterAt) {
    this.#project = project;
    this.#policy = policy;
    this.#locator = new ReferenceLocator(project, locator);
    this.#importerAt = importerAt;
  }

  /** A tool that takes in "all" the files is refused for any of them, and one that loads only "some" if it may have none. */
  judge(file: string, reference: WrittenImport, takes: "all" | "some" = "all"): Diagnostic[] {
    const importer = this.#importerAt(file);
    if (importer.standing !== "policed") return [];
    const landings = this.#locator.locate(importer, reference);
    const refusals = landings
      .flatMap((it) => (it.kind === "module" && judgeImport(this.#project, importer, reference.specifier, it)) || [])
      .filter(({ code }) => this.#policy.minds(code));
    const found = refusals.find(isError) ?? refusals[0];
    if (!found || (takes === "some" && refusals.filter(isError).length < landings.length)) return [];
    return this.#policy.errorsAmong([{ ...found, ...reference.position }]);
  }

  judgeAll(file: string, kind: ReferenceKind): Diagnostic[] {
    return writtenImportsOf(this.#project, file).flatMap((it) => (it.via === kind ? this.judge(file, it) : []));
  }

  /** The imports of a style sheet or a component's styles, and of the sheets that they take in. */
  judgeStyles(start: string): { readonly found: Diagnostic[]; readonly files: readonly string[] } {
    const files = new Set([start]);
    const found: Diagnostic[] = [];
    for (const file of files) {
      const importer = this.#importerAt(file);
      for (const reference of importer.standing === "policed" ? writtenImportsOf(this.#project, file) : []) {
        if (reference.via !== "style") continue;
        found.push(...this.judge(file, reference));
        for (const { file: sheet = "" } of this.#locator.locateAll(importer, reference))
          if (isStyleFile(sheet)) files.add(sheet);
      }
    }
    return { found, files: [...files] };
  }

  /** Which of the references in `file` made a tool take the real path `chosen`. */
  leadingTo(chosen: string, file: string, written: readonly WrittenImport[]): WrittenImport | undefined {
    const importer = this.#importerAt(file);
    return written.find(
      (it) => it.isReference && this.#locator.locate(importer, it).some((landing) => landing.file === chosen),
    );
  }
}
