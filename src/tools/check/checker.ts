import { applyRules, compareDiagnostics, compareText } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { isDeclarationFile } from "../../core/descriptor/index.js";
import { withPositions } from "../../project/discovery/index.js";
import type { Project, WalkedFolder } from "../../project/discovery/index.js";
import { FileFault, unlessFaulty } from "../../project/files/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import { ImportLocator } from "../../project/imports/index.js";
import type { ImportingFile } from "../../project/imports/index.js";
import type { ProjectGraph } from "../../project/layers/index.js";
import { scanSource } from "../../project/scan/index.js";
import type { SourceScan } from "../../project/scan/index.js";
import { DescriptorCheck } from "./descriptors/descriptor-check.js";
import { WantedNames } from "./descriptors/wanted-names.js";
import { unreadable } from "./project-faults.js";
import { ExportTracer } from "./services/export-tracer.js";
import { serviceCallFindings } from "./services/service-calls.js";
import { diagnosticsOf, withSourcePositions } from "./sources/file-findings.js";
import { ImportCheck } from "./sources/import-check.js";
import type { CheckedFile } from "./sources/import-check.js";
import { ReferenceCheck } from "./sources/reference-check.js";
import { scanFile } from "./sources/scan-file.js";
import type { Scanner } from "./sources/scan-file.js";
import { SettledFiles } from "./sources/settled-files.js";
import { checkedFolders, importerAt, sourceFilesIn } from "./sources/source-files.js";

export interface ScanOptions {
  readonly scan?: Scanner;
  /** Only a report is wanted. Then `files` lacks most of them, and none can be checked again. */
  readonly isForReport?: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

interface FileState extends CheckedFile {
  /** After its ignore comments. */
  readonly diagnostics: readonly Diagnostic[];
}

const NONE: readonly Diagnostic[] = [];

/** Checks the source files of a resolved project. It keeps each file's result, so that one file can be checked again. */
export class Checker {
  readonly graph: ProjectGraph;
  readonly #project: Project;
  readonly #imports: ImportCheck;
  readonly #references: ReferenceCheck;
  readonly #tracer: ExportTracer;
  readonly #files = new Map<string, FileState>();
  readonly #filesByModule = new Map<ResolvedModule | undefined, FileState[]>();
  readonly #settled = new SettledFiles();
  readonly #descriptors: DescriptorCheck;
  #folders: readonly WalkedFolder[] = [];
  #knowsDeclarations = false;

  constructor(graph: ProjectGraph) {
    this.graph = graph;
    this.#project = graph.project;
    const locator = new ImportLocator(graph.project, graph);
    this.#imports = new ImportCheck(graph.project, locator);
    this.#references = new ReferenceCheck(graph.project, locator);
    this.#tracer = new ExportTracer(graph, locator);
    this.#descriptors = new DescriptorCheck(graph, this.#tracer, {
      wantedBy: (module) => this.#wantedBy(module),
      filesOf: (module) => this.#keptOf(module),
    });
  }

  /** The files that have been checked, by real path. */
  get files(): ReadonlyMap<string, CheckedFile> {
    return this.#files;
  }

  get counts(): { readonly files: number; readonly imports: number } {
    const { files, imports } = this.#settled.counts;
    const kept = [...this.#files.values()];
    return { files: files + kept.length, imports: kept.reduce((sum, file) => sum + file.imports.length, imports) };
  }

  /** The modules whose sources have been checked: not those that are installed, packed or invalid. */
  get ownModules(): ResolvedModule[] {
    return this.#descriptors.modulesIn(this.#folders);
  }

  filesOf(module: ResolvedModule): CheckedFile[] {
    const again = this.#settled.pathsOf(module).map((file) => this.#read(importerAt(this.graph, file)!, scanFile));
    return [...this.#keptOf(module), ...again];
  }

  checkAll({ scan = scanFile, isForReport, onProgress }: ScanOptions = {}): this {
    this.#folders = checkedFolders(this.graph);
    const total = this.#folders.reduce((sum, folder) => sum + sourceFilesIn(folder).length, 0);
    let done = 0;
    for (const folder of this.#folders) {
      for (const file of sourceFilesIn(folder)) {
        const importer = importerAt(this.graph, file, folder.path);
        const state = importer && this.#read(importer, scan);
        if (state && isForReport && isSettled(state)) this.#settled.add(state, state.diagnostics);
        else if (state) this.#remember(state);
        onProgress?.(++done, total);
      }
    }
    this.#knowsDeclarations = true;
    const states = [...this.#files.values()];
    if (states.some(({ scan }) => scan.declaredModules)) this.#judgeAgain(states.filter(hasUnresolvedName));
    return this;
  }

  /** The content of a file has changed, and nothing else. */
  recheck(file: string): void {
    const known = this.#files.get(file);
    const declaredBefore = String(known?.scan.declaredModules);
    const mattersToServices = this.#tracer.knows(file);
    this.#tracer.refresh(file);
    this.#imports.declare(file, []);
    if (known) this.#remember(this.#read(known.importer, scanFile));
    const scan = this.#files.get(file)?.scan;
    if (declaredBefore !== String(scan?.declaredModules)) this.#judgeAgain([...this.#files.values()]);
    else if (known?.importer.isTest && known.importer.module) {
      // Shipped code that imports a test file is judged by what that file imports.
      this.#judgeAgain(this.#keptOf(known.importer.module).filter(importsTestFile));
    }
    if (!mattersToServices && !scan?.mentionsServices) return;

    this.#descriptors.forgetServices();
    this.#judgeAgain([...this.#files.values()].filter((other) => other.scan.mentionsServices));
  }

  /** The diagnostics of `text` as the content of the real path `file`, after `rules` and before the baseline. */
  checkText(file: string, text: string): Diagnostic[] {
    const importer = importerAt(this.graph, file);
    if (!importer) return [];
    const scan = scanSource(file, text);
    if (scan.mentionsServices) this.#tracer.refresh(file, text);
    let state = this.#judge(importer, scan, text);
    if (!this.#knowsDeclarations && hasUnresolvedName(state)) {
      this.#readDeclarations();
      state = this.#judge(importer, scan, text);
    }
    this.#tracer.refresh(file);
    return applyRules(state.diagnostics, this.#project.settings.rules ?? {});
  }

  /** All that is wrong with the project, sorted: after ignore comments and `rules`, and before the baseline. */
  diagnostics(): Diagnostic[] {
    return this.placed(this.unplacedDiagnostics());
  }

  /** Gives their lines and columns to some of the `unplacedDiagnostics`, and sorts them. */
  placed(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    return withPositions(this.#project.root, withSourcePositions(diagnostics)).sort(compareDiagnostics);
  }

  /** The same as `diagnostics`, by file, but mostly without positions. The baseline needs none. */
  unplacedDiagnostics(): Diagnostic[] {
    const general = this.#descriptors.diagnostics(this.#folders);
    const inFiles = [...this.#files.values()].flatMap(({ diagnostics }) => diagnostics);
    return applyRules([...general, ...inFiles, ...this.#settled.diagnostics], this.#project.settings.rules ?? {}).sort(
      (a, b) => compareText(a.file ?? "", b.file ?? ""),
    );
  }

  /** The indexes of the requirements that `module` could do without. */
  unusedRequirements(module: ResolvedModule): readonly number[] {
    return this.#descriptors.unusedRequirements(module);
  }

  #wantedBy(module: ResolvedModule): WantedNames {
    const wanted = this.#settled.wantedBy(module) ?? new WantedNames();
    for (const file of this.#keptOf(module)) wanted.add(file);
    return wanted;
  }

  #keptOf(module: ResolvedModule): readonly FileState[] {
    return this.#filesByModule.get(module) ?? [];
  }

  /** For a checker that hasn't seen every file, as in an editor. Declaration files are where nearly all of them are. */
  #readDeclarations(): void {
    this.#knowsDeclarations = true;
    for (const file of checkedFolders(this.graph).flatMap(sourceFilesIn).filter(isDeclarationFile)) {
      if (importerAt(this.graph, file))
        this.#imports.declare(file, unlessFaulty(() => scanFile(file))?.declaredModules);
    }
  }

  #judgeAgain(states: readonly FileState[]): void {
    for (const { importer, scan } of states) this.#remember(this.#read(importer, scan.fault ? scanFile : () => scan));
  }

  #remember(state: FileState): void {
    const { file, module } = state.importer;
    if (state.scan.declaredModules) this.#imports.declare(file, state.scan.declaredModules);
    const known = this.#files.get(file);
    // Both lists have the same object, so this changes it in both.
    if (known) Object.assign(known, state);
    else {
      this.#files.set(file, state);
      if (!this.#filesByModule.get(module)?.push(state)) this.#filesByModule.set(module, [state]);
    }
    this.#descriptors.forgetImportsOf(module);
  }

  #read(importer: ImportingFile, scan: Scanner): FileState {
    try {
      return this.#judge(importer, scan(importer.file));
    } catch (error) {
      // Such as a path of thousands of folders. One file must not end the check of all the others.
      const fault =
        error instanceof RangeError
          ? new FileFault(`is too much to check: ${error.message}`, 'add it to "ignore" in mortise.config.json')
          : error;
      if (!(fault instanceof FileFault)) throw fault;
      const diagnostics = [unreadable(this.#project, importer.file, fault)];
      return {
        importer,
        scan: { imports: [], fault: { message: fault.message, offset: 0 } },
        imports: [],
        diagnostics,
      };
    }
  }

  #judge(importer: ImportingFile, scan: SourceScan, unsaved?: string): FileState {
    // Style sheets and pages have only references.
    const hasImports = scan.imports.length > 0 || scan.jsx !== undefined;
    let checked = hasImports ? this.#imports.locate(importer, scan) : { importer, scan, imports: [] };
    let findings = this.#imports.judge(checked);
    if (scan.references) {
      const references = this.#references.check(importer, scan.references);
      checked = { importer, scan, imports: [...checked.imports, ...references.imports] };
      findings = findings.concat(references.findings);
    }
    if (scan.mentionsServices) findings = findings.concat(serviceCallFindings(this.#project, this.#tracer, importer));
    const isQuiet = findings.length === 0 && !scan.ignores;
    const diagnostics = isQuiet ? NONE : diagnosticsOf(this.#project, checked, findings, unsaved);
    return { importer, scan, imports: checked.imports, diagnostics };
  }
}

function isSettled(file: CheckedFile): boolean {
  return !file.scan.mentionsServices && !file.scan.declaredModules && !hasUnresolvedName(file);
}

function importsTestFile({ imports }: CheckedFile): boolean {
  return imports.some(({ landings }) => landings.some((landing) => "testImports" in landing));
}

/** A `declare module` in any other file may yet stand for such an import. */
function hasUnresolvedName({ imports }: CheckedFile): boolean {
  return imports.some(({ landing, scanned }) => landing?.kind === "unresolved" && !scanned.specifier.startsWith("."));
}
