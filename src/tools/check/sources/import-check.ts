import { diagnostic } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { Project, Tsconfig } from "../../../project/discovery/index.js";
import { parentPath } from "../../../project/files/index.js";
import { judgeImport } from "../../../project/imports/index.js";
import type { ImportingFile, ImportKind, ImportLocator, Landing } from "../../../project/imports/index.js";
import type { ScannedImport, SourceScan } from "../../../project/scan/index.js";

export interface CheckedImport {
  readonly scanned: ScannedImport;
  /** All that any tool could take it for. None for a computed specifier. */
  readonly landings: readonly Landing[];
  /** The first of them. */
  readonly landing: Landing | undefined;
  /** Nothing of it is left when the file runs. */
  readonly isTypeOnly: boolean;
  /** There is nothing to report about it. */
  readonly isSound: boolean;
}

export interface CheckedFile {
  readonly importer: ImportingFile;
  readonly scan: SourceScan;
  readonly imports: readonly CheckedImport[];
}

/** A diagnostic at offsets into its file. */
export interface Finding {
  readonly diagnostic: Diagnostic;
  readonly start: number;
  readonly end: number;
  readonly statement?: number;
}

type Landings = Record<ImportKind, Map<string, Pick<CheckedImport, "landings" | "isSound">>>;

/** Locates and judges the imports of files. */
export class ImportCheck {
  readonly #project: Project;
  readonly #locator: ImportLocator;
  /** The files of one folder mostly import the same things. */
  readonly #landings = new Map<string, Landings>();

  constructor(project: Project, locator: ImportLocator) {
    this.#project = project;
    this.#locator = locator;
  }

  locate(importer: ImportingFile, scan: SourceScan): CheckedFile {
    const tsconfig = this.#project.tsconfigs.of(importer.file);
    const landings = this.#landingsFor(importer, tsconfig);
    const keepsInlineTypes = tsconfig?.compilerOptions.verbatimModuleSyntax === true;

    const imports = scan.imports.map((scanned): CheckedImport => {
      const { specifier, form } = scanned;
      if (form === "computed") return { scanned, landings: [], landing: undefined, isTypeOnly: false, isSound: false };
      const kind = form === "inline-types" ? (keepsInlineTypes ? "import" : "types") : form;
      let known = landings[kind].get(specifier);
      if (!known) {
        const all = this.#locator.locateAll(importer, specifier, kind);
        known = { landings: all, isSound: !all.some((each) => judgeImport(this.#project, importer, specifier, each)) };
        landings[kind].set(specifier, known);
      }
      return {
        scanned,
        landings: known.landings,
        landing: known.landings[0],
        isTypeOnly: kind === "types",
        isSound: known.isSound,
      };
    });
    return { importer, scan, imports };
  }

  judge({ importer, scan, imports }: CheckedFile): Finding[] {
    const findings: Finding[] = [];
    for (const { scanned, landing, isSound } of imports) {
      if (isSound) continue;
      const found = landing
        ? judgeImport(this.#project, importer, scanned.specifier, landing)
        : this.#computed(importer, scanned);
      if (found) findings.push({ diagnostic: found, ...scanned });
    }
    if (scan.fault) {
      const file = this.#project.label(importer.file);
      const found = diagnostic("unparsable-file", {
        message: `${file} can't be parsed, so its imports are not checked: ${scan.fault.message}`,
        hint: 'mend the syntax, or add the file to "ignore" in mortise.config.json',
        file,
        module: importer.module?.name ?? "",
        target: "",
      });
      findings.push({ diagnostic: found, start: scan.fault.offset, end: scan.fault.offset + 1 });
    }
    return findings;
  }

  #computed({ file: path, module }: ImportingFile, { specifier }: ScannedImport): Diagnostic {
    const file = this.#project.label(path);
    return diagnostic("dynamic-import", {
      message: `${module?.name ?? file} imports a computed specifier, which can only be judged at run time`,
      hint: "write the specifier as a plain string, or accept it with // mortise-ignore dynamic-import: <reason>",
      file,
      module: module?.name ?? "",
      target: specifier.replace(/\s+/g, " "),
    });
  }

  #landingsFor({ file, isTest }: ImportingFile, tsconfig: Tsconfig | undefined): Landings {
    const key = `${parentPath(file)}\0${isTest}\0${tsconfig?.file}`;
    let landings = this.#landings.get(key);
    if (!landings) this.#landings.set(key, (landings = { import: new Map(), require: new Map(), types: new Map() }));
    return landings;
  }
}
