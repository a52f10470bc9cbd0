import { applyRules, compareDiagnostics, PositionIndex } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { withPositions } from "../../project/discovery/index.js";
import type { Project, WalkedFolder } from "../../project/discovery/index.js";
import { FileFault, readSource } from "../../project/files/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import { ImportLocator } from "../../project/imports/index.js";
import type { ImportingFile } from "../../project/imports/index.js";
import type { ProjectGraph } from "../../project/layers/index.js";
import { scanSource } from "../../project/scan/index.js";
import type { SourceScan } from "../../project/scan/index.js";
import { ignoresInDescriptor } from "./descriptors/descriptor-ignores.js";
import { NamedFiles } from "./descriptors/named-files.js";
import { unusedRequirementFault, unusedRequirements } from "./descriptors/unused-requires.js";
import { IgnoreComments } from "./ignore-comments.js";
import { missingTestRequirements, unlayeredModules, unreadable, unreadableInputs } from "./project-faults.js";
import { ExportTracer } from "./services/export-tracer.js";
import { serviceCallFindings, tokensIn } from "./services/service-calls.js";
import { ImportCheck } from "./sources/import-check.js";
import type { CheckedFile } from "./sources/import-check.js";
import { scanFile } from "./sources/scan-file.js";
import type { Scanner } from "./sources/scan-file.js";
import { checkedFolders, importerAt, sourceFilesIn } from "./sources/source-files.js";
import { linesOf } from "./tangles.js";
import { settingFaults } from "./unused-settings.js";

export interface ScanOptions {
  readonly scan?: Scanner;
  readonly onProgress?: (done: number, total: number) => void;
}

interface FileState extends CheckedFile {
  /** With positions, and after its ignore comments. */
  readonly diagnostics: readonly Diagnostic[];
}

const NONE: readonly Diagnostic[] = [];

/** Checks the source files of a resolved project. It keeps each file's result, so that one file can be checked again. */
export class Checker {
  readonly graph: ProjectGraph;
  readonly #project: Project;
  readonly #imports: ImportCheck;
  readonly #tracer: ExportTracer;
  readonly #files = new Map<string, FileState>();
  readonly #filesByModule = new Map<ResolvedModule | undefined, Map<string, FileState>>();
  readonly #unused = new Map<ResolvedModule | undefined, readonly number[]>();
  readonly #namedFileFaults = new Map<ResolvedModule, readonly Diagnostic[]>();
  #folders: readonly WalkedFolder[] = [];

  constructor(graph: ProjectGraph) {
    this.graph = graph;
    this.#project = graph.project;
    const locator = new ImportLocator(graph.project, graph);
    this.#imports = new ImportCheck(graph.project, locator);
    this.#tracer = new ExportTracer(graph, locator);
  }

  /** The files that have been checked, by real path. */
  get files(): ReadonlyMap<string, CheckedFile> {
    return this.#files;
  }

  /** The modules whose sources have been checked: not those that are installed, packed or invalid. */
  get ownModules(): ResolvedModule[] {
    const walked = new Set(this.#folders.map(({ path }) => path));
    return this.#soundModules.filter(({ reference }) => walked.has(reference.root));
  }

  /** Layers can share a folder, which counts once. */
  get #soundModules(): ResolvedModule[] {
    const { graph } = this;
    return graph.modules.filter((module) => graph.moduleAt(module.reference) === module && !module.reference.broken);
  }

  filesOf(module: ResolvedModule): CheckedFile[] {
    return [...(this.#filesByModule.get(module)?.values() ?? [])];
  }

  checkAll({ scan = scanFile, onProgress }: ScanOptions = {}): this {
    this.#folders = checkedFolders(this.graph);
    const files = this.#folders.flatMap(sourceFilesIn);
    files.forEach((file, index) => {
      const importer = importerAt(this.graph, file);
      if (importer) this.#remember(this.#read(importer, scan));
      onProgress?.(index + 1, files.length);
    });
    return this;
  }

  /** The content of a file has changed, and nothing else. */
  recheck(file: string): void {
    const known = this.#files.get(file);
    const mattersToServices = this.#tracer.knows(file);
    this.#tracer.refresh(file);
    if (known) this.#remember(this.#read(known.importer, scanFile));
    if (!mattersToServices && !this.#files.get(file)?.scan.mentionsServices) return;

    this.#namedFileFaults.clear();
    for (const other of this.#files.values()) {
      if (other.scan.mentionsServices) this.#remember(this.#judge(other.importer, other.scan));
    }
  }

  /** The diagnostics of `text` as the content of the real path `file`, after `rules` and before the baseline. */
  checkText(file: string, text: string): Diagnostic[] {
    const importer = importerAt(this.graph, file);
    if (!importer) return [];
    const scan = scanSource(file, text);
    if (scan.mentionsServices) this.#tracer.refresh(file, text);
    const { diagnostics } = this.#judge(importer, scan, text);
    this.#tracer.refresh(file);
    return applyRules(diagnostics, this.#project.settings.rules ?? {});
  }

  /** All that is wrong with the project, sorted: after ignore comments and `rules`, and before the baseline. */
  diagnostics(): Diagnostic[] {
    const { graph } = this;
    const own = this.ownModules;
    const missing = new Set(
      graph.diagnostics.map(({ module, target, code }) => code !== "cycle" && `${module} ${target}`),
    );

    let general = withPositions(this.#project.root, [
      ...graph.diagnostics,
      ...graph.providerCountFaults(),
      ...unlayeredModules(graph),
      ...settingFaults(graph),
      ...this.#soundModules.flatMap((module) => this.#checkNamedFiles(module)),
      ...own.flatMap((module) => {
        const absent = missingTestRequirements(graph, module);
        const isReported = ({ target }: Diagnostic): boolean =>
          missing.has(`${module.name} ${target}`) || absent.some((each) => each.target === target);
        const unused = this.unusedRequirements(module).map((index) => unusedRequirementFault(module, index));
        return [...absent, ...unused.filter((fault) => !isReported(fault))];
      }),
      ...unreadableInputs(graph, this.#folders),
    ]);
    for (const module of own) {
      const { name, reference } = module;
      const ignores = ignoresInDescriptor(reference);
      if (!ignores) continue;
      general = general.filter((found) => !ignores.covers(found.code, linesOf(this.#project.root, found, module)));
      general.push(...ignores.unused(reference.file!, name));
    }

    const inFiles = [...this.#files.values()].flatMap(({ diagnostics }) => diagnostics);
    return applyRules([...general, ...inFiles], this.#project.settings.rules ?? {}).sort(compareDiagnostics);
  }

  /** The indexes of the requirements that `module` could do without. */
  unusedRequirements(module: ResolvedModule): readonly number[] {
    let unused = this.#unused.get(module);
    if (!unused) this.#unused.set(module, (unused = unusedRequirements(this.#project, module, this.filesOf(module))));
    return unused;
  }

  #checkNamedFiles(module: ResolvedModule): readonly Diagnostic[] {
    const isPrivate = (service: string): boolean =>
      this.filesOf(module).some(({ importer, scan }) => {
        const bindings = scan.mentionsServices ? this.#tracer.bindingsOf(importer.file) : undefined;
        return bindings && tokensIn(bindings).some(({ id }) => id === service);
      });
    let faults = this.#namedFileFaults.get(module);
    if (!faults)
      this.#namedFileFaults.set(
        module,
        (faults = new NamedFiles(this.#project, this.#tracer, module).faults(isPrivate)),
      );
    return faults;
  }

  #remember(state: FileState): void {
    const { file, module } = state.importer;
    this.#files.set(file, state);
    this.#filesByModule.set(module, (this.#filesByModule.get(module) ?? new Map<string, FileState>()).set(file, state));
    this.#unused.delete(module);
  }

  #read(importer: ImportingFile, scan: Scanner): FileState {
    try {
      return this.#judge(importer, scan(importer.file));
    } catch (fault) {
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
    const checked = this.#imports.locate(importer, scan);
    const findings = this.#imports.judge(checked);
    if (scan.mentionsServices) findings.push(...serviceCallFindings(this.#project, this.#tracer, importer));
    if (findings.length === 0 && !scan.ignores) return { importer, scan, imports: checked.imports, diagnostics: NONE };

    // Only a file with findings needs its text again, for their lines.
    const text = unsaved ?? readSource(importer.file);
    const positions = new PositionIndex(text);
    const ignores = new IgnoreComments(text, positions, scan.ignores ?? []);
    const diagnostics = findings.flatMap(({ diagnostic, start, end, statement = start }): Diagnostic | [] => {
      const position = positions.at(start);
      const isIgnored = ignores.covers(diagnostic.code, [position.line, positions.at(statement).line]);
      return isIgnored ? [] : { ...diagnostic, ...position, length: end - start };
    });
    const unused = ignores.unused(this.#project.label(importer.file), importer.module?.name ?? "");
    return { ...checked, diagnostics: [...diagnostics, ...unused] };
  }
}
