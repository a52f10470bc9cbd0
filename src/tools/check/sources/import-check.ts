import { dirname } from "node:path";
import { splitSpecifier } from "../../../core/descriptor/index.js";
import { diagnostic } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { declaredDependencies } from "../../../project/discovery/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { isInside } from "../../../project/files/index.js";
import { areAllowed, isPathSpecifier, judgeLandings, kindOfImport } from "../../../project/imports/index.js";
import type { ImportingFile, ImportLocator, Landing } from "../../../project/imports/index.js";
import { importsOf } from "../../../project/scan/index.js";
import type { ScannedImport, SourceScan } from "../../../project/scan/index.js";
import { DeclaredModules } from "./declared-modules.js";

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

const NO_LANDINGS: readonly Landing[] = [];
const DECLARED: readonly Landing[] = [{ kind: "exempt" }];

/** Locates and judges the imports of files. */
export class ImportCheck {
  readonly #project: Project;
  readonly #locator: ImportLocator;
  readonly #declared = new DeclaredModules();
  readonly #allowedTo = new Map<readonly Landing[], ImportingFile>();

  constructor(project: Project, locator: ImportLocator) {
    this.#project = project;
    this.#locator = locator;
  }

  /** The modules that `file` declares, which an import may name although no file is behind them. */
  declare(file: string, names: readonly string[] = []): void {
    this.#declared.set(file, names);
  }

  locate(importer: ImportingFile, scan: SourceScan): CheckedFile {
    const options = this.#locator.compilerOptionsOf(importer);
    const imports = importsOf(scan, options).map((scanned): CheckedImport => {
      const kind = kindOfImport(scanned, options);
      if (!kind) return { scanned, landings: NO_LANDINGS, landing: undefined, isTypeOnly: false, isSound: false };
      let landings: readonly Landing[] = this.#locator.locateAll(importer, scanned.specifier, kind);
      if (landings.at(-1)!.kind === "unresolved" && this.#isDeclared(importer, scanned.specifier))
        landings = landings.length > 1 ? landings.slice(0, -1) : DECLARED;
      const isSound = this.#areAllowed(importer, scanned, landings) || this.#isGuess(importer, scanned, landings);
      return { scanned, landings, landing: landings[0], isTypeOnly: kind === "types", isSound };
    });
    return { importer, scan, imports };
  }

  judge({ importer, scan, imports }: CheckedFile): Finding[] {
    const findings: Finding[] = [];
    for (const { scanned, landings, isSound } of imports) {
      if (isSound) continue;
      const found =
        landings.length > 0
          ? judgeLandings(this.#project, importer, scanned.specifier, landings)
          : [this.#computed(importer, scanned)];
      const { start, end, statement } = scanned;
      for (const diagnostic of found) findings.push({ diagnostic, start, end, statement });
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

  /** The files of a module ask for the same few names, and the locator gives the same list for each. */
  #areAllowed(importer: ImportingFile, { specifier }: ScannedImport, landings: readonly Landing[]): boolean {
    if (specifier.startsWith(".")) return areAllowed(importer, landings);
    const known = this.#allowedTo.get(landings);
    if (known && known.module === importer.module && known.isTest === importer.isTest) return true;
    if (!areAllowed(importer, landings)) return false;
    // What a test file imports may change.
    if (!landings.some((landing) => "testImports" in landing)) this.#allowedTo.set(landings, importer);
    return true;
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

  /** A declaration holds for its own module, and for the files that are compiled together with it. */
  #isDeclared({ file, module }: ImportingFile, specifier: string): boolean {
    const { modules, tsconfigs } = this.#project;
    for (const declaring of isPathSpecifier(specifier) ? [] : this.#declared.filesDeclaring(specifier)) {
      const owner = modules.ownerOf(declaring);
      if (owner.kind !== "module" || isInside(owner.reference.root, module?.reference.root ?? file)) return true;
      if (tsconfigs.of(file)?.covers(declaring)) return true;
    }
    return false;
  }

  /** Nobody wrote the import of the JSX runtime. It is a finding only where it is certain to be made. */
  #isGuess({ file }: ImportingFile, { via, specifier }: ScannedImport, [landing]: readonly Landing[]): boolean {
    if (via === undefined) return false;
    if (landing!.kind === "unresolved") return true;
    const manifest = this.#project.manifests.nearest(dirname(file));
    return via === "assumed-jsx" && !declaredDependencies(manifest, "all").includes(splitSpecifier(specifier).name);
  }
}
