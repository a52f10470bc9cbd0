import type { ArchitectureSettings, ModuleReference } from "../descriptor/index.js";
import { compareDiagnostics, compareText, ResolutionError } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { Constraints } from "./constraints.js";
import { cycleFaults } from "./cycles.js";
import { ModuleFinder } from "./module-finder.js";
import { duplicateModuleFaults, duplicateReadFaults } from "./namesake-faults.js";
import { requirementFaults } from "./requirement-faults.js";
import type { Surroundings } from "./requirement-faults.js";
import { ResolvedModule } from "./resolved-module.js";
import { selectModules } from "./resolver.js";
import type { Arrival, Selection } from "./resolver.js";
import { serviceFaults } from "./services.js";

export interface ResolveOptions {
  /** Searched first: its modules win over a parent's. */
  readonly before?: ModuleFinder;
  readonly parents?: readonly Configuration[];
  /** Searched last: a parent's modules win over its own. */
  readonly after?: ModuleFinder;
  readonly roots?: Iterable<string>;
  /** Also resolve the providers of the services in use. Default: false. */
  readonly bind?: boolean;
  /** @internal Services whose providers `bind` leaves out, because a test supplies its own. */
  readonly unbound?: readonly string[];
  /** @internal The project file's tags, constraints and cycles. Default: those of the first parent. */
  readonly settings?: ArchitectureSettings;
  /** @internal The host's export conditions, for a provider's `when`. Default: the first parent's, else all hold. */
  readonly conditions?: readonly string[];
}

/** @internal */
export interface Resolution {
  readonly configuration: Configuration;
  readonly diagnostics: readonly Diagnostic[];
  readonly arrivals: ReadonlyMap<string, Arrival | undefined>;
}

/** The resolved graph of one layer. It never changes. */
export class Configuration {
  readonly parents: readonly Configuration[];
  /** This layer's own modules, by name. */
  readonly modules: readonly ResolvedModule[];
  /** @internal All layers above, once each, in the order in which they are searched. */
  readonly ancestors: readonly Configuration[];
  /** @internal The length of the longest way up to a layer without parents. */
  readonly depth: number;
  /** @internal */
  readonly constraints: Constraints;
  /** @internal The export conditions that hold. Absent where the project is seen as a whole, so that all do. */
  readonly conditions: readonly string[] | undefined;
  readonly #byName: ReadonlyMap<string, ResolvedModule>;

  private constructor({ parents = [], settings, conditions }: ResolveOptions, references: Iterable<ModuleReference>) {
    this.constraints = settings ? Constraints.of(settings) : (parents[0]?.constraints ?? Constraints.of({}));
    this.conditions = conditions;
    this.parents = Object.freeze([...parents]);
    this.ancestors = ancestorsOf(parents);
    this.depth = Math.max(-1, ...parents.map(({ depth }) => depth)) + 1;
    const modules = Array.from(references, (reference) => new ResolvedModule(reference, this));
    this.modules = Object.freeze(modules.sort((a, b) => compareText(a.name, b.name)));
    this.#byName = new Map(modules.map((module) => [module.name, module]));
    for (const module of modules) {
      module.edges = module.descriptor.requires.map((requirement) => ({
        requirement,
        target: this.findModule(requirement.module),
      }));
    }
  }

  /** Resolves a layer. Throws a `ResolutionError` with everything that is wrong. */
  static resolve(options: ResolveOptions): Configuration {
    const { configuration, diagnostics } = Configuration.attempt(options);
    if (diagnostics.length > 0) throw new ResolutionError(diagnostics);
    return configuration;
  }

  /** @internal Resolves as much as can be, so that a faulty graph can still be checked and drawn. */
  static attempt(options: ResolveOptions, surroundings: Surroundings = {}): Resolution {
    const { before = ModuleFinder.of(), after = ModuleFinder.of(), parents = [], roots = [], bind = false } = options;
    const conditions = options.conditions ?? parents[0]?.conditions;
    const selection: Selection = selectModules({
      before,
      after,
      inherited: ancestorsOf(parents).flatMap(({ modules }) => modules.map(({ reference }) => reference)),
      roots,
      bind,
      unbound: options.unbound ?? [],
      conditions,
    });
    const configuration = new Configuration({ ...options, conditions }, selection.references);
    const diagnostics = [
      ...duplicateModuleFaults(before),
      ...duplicateModuleFaults(after),
      ...requirementFaults(configuration, selection, surroundings),
      ...cycleFaults(configuration.modules),
      ...duplicateReadFaults(configuration),
      ...configuration.modules.flatMap((module) => serviceFaults(module, surroundings)),
    ];
    return { configuration, diagnostics: diagnostics.sort(compareDiagnostics), arrivals: selection.arrivals };
  }

  /** The module of that name in this layer, else in the parents: in list order, depth first. */
  findModule(name: string): ResolvedModule | undefined {
    const own = this.#byName.get(name);
    if (own) return own;
    for (const ancestor of this.ancestors) {
      const inherited = ancestor.#byName.get(name);
      if (inherited) return inherited;
    }
    return undefined;
  }
}

function ancestorsOf(parents: readonly Configuration[]): Configuration[] {
  return [...new Set(parents.flatMap((parent) => [parent, ...parent.ancestors]))];
}
