import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import { withPositions } from "../../../project/discovery/index.js";
import type { WalkedFolder } from "../../../project/discovery/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { missingTestRequirements, unlayeredModules, unreadableInputs } from "../project-faults.js";
import type { ExportTracer } from "../services/export-tracer.js";
import { tokensIn } from "../services/service-calls.js";
import type { CheckedFile } from "../sources/import-check.js";
import { linesOf } from "../tangles.js";
import { settingFaults } from "../unused-settings.js";
import { ignoresInDescriptor } from "./descriptor-ignores.js";
import { NamedFiles } from "./named-files.js";
import { unusedRequirementFault, unusedRequirements } from "./unused-requires.js";
import type { WantedNames } from "./wanted-names.js";

/** What the check of a module's sources has found. */
interface Sources {
  wantedBy(module: ResolvedModule): WantedNames;
  /** At least those that mention services. */
  filesOf(module: ResolvedModule): readonly CheckedFile[];
}

/** Checks the graph, the descriptors and the project file against the sources. */
export class DescriptorCheck {
  readonly #graph: ProjectGraph;
  readonly #tracer: ExportTracer;
  readonly #sources: Sources;
  readonly #unused = new Map<ResolvedModule | undefined, readonly number[]>();
  readonly #namedFileFaults = new Map<ResolvedModule, readonly Diagnostic[]>();

  constructor(graph: ProjectGraph, tracer: ExportTracer, sources: Sources) {
    this.#graph = graph;
    this.#tracer = tracer;
    this.#sources = sources;
  }

  /** A file of `module` has been judged anew. */
  forgetImportsOf(module: ResolvedModule | undefined): void {
    this.#unused.delete(module);
  }

  /** A file that has to do with services has changed. */
  forgetServices(): void {
    this.#namedFileFaults.clear();
  }

  /** The sound modules that lie in `folders`. */
  modulesIn(folders: readonly WalkedFolder[]): ResolvedModule[] {
    const sound = this.#soundModules;
    const unwalked = new Set(sound.map(({ reference }) => reference.root));
    for (const { path } of folders) unwalked.delete(path);
    return sound.filter(({ reference }) => !unwalked.has(reference.root));
  }

  /** After the descriptors' ignore comments. `folders` are those whose sources have been checked. */
  diagnostics(folders: readonly WalkedFolder[]): Diagnostic[] {
    const graph = this.#graph;
    const { root } = graph.project;
    const own = this.modulesIn(folders);
    const missing = new Set(
      graph.diagnostics.map(({ module, target, code }) => code !== "cycle" && `${module} ${target}`),
    );

    let all = [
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
      ...unreadableInputs(graph, folders),
    ];
    for (const module of own) {
      const { name, reference } = module;
      const ignores = graph.project.modules.mayHaveComments(reference) && ignoresInDescriptor(reference);
      if (!ignores) continue;
      all = withPositions(root, all).filter((found) => !ignores.covers(found.code, linesOf(root, found, module)));
      all.push(...ignores.unused(reference.file!, name));
    }
    return all;
  }

  unusedRequirements(module: ResolvedModule): readonly number[] {
    let unused = this.#unused.get(module);
    if (!unused) {
      unused = unusedRequirements(this.#graph.project, module, this.#sources.wantedBy(module));
      this.#unused.set(module, unused);
    }
    return unused;
  }

  /** Layers can share a folder, which counts once. */
  get #soundModules(): ResolvedModule[] {
    const graph = this.#graph;
    return graph.modules.filter((module) => graph.moduleAt(module.reference) === module && !module.reference.broken);
  }

  #checkNamedFiles(module: ResolvedModule): readonly Diagnostic[] {
    const isPrivate = (service: string): boolean =>
      this.#sources.filesOf(module).some(({ importer, scan }) => {
        const bindings = scan.mentionsServices ? this.#tracer.bindingsOf(importer.file) : undefined;
        return bindings && tokensIn(bindings).some(({ id }) => id === service);
      });
    let faults = this.#namedFileFaults.get(module);
    if (!faults) {
      faults = new NamedFiles(this.#graph.project, this.#tracer, module).faults(isPrivate);
      this.#namedFileFaults.set(module, faults);
    }
    return faults;
  }
}
