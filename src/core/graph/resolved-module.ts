import type { ModuleDescriptor, ModuleReference, Requirement } from "../descriptor/index.js";
import { compareText } from "../diagnostics/index.js";
// A module knows its configuration, and `Configuration.resolve` judges modules: the public API makes this a circle.
import type { Configuration } from "./configuration.js";

/** @internal A requirement and the module that it points at: none for a plain package or an absent module. */
export interface RequirementEdge {
  readonly requirement: Requirement;
  readonly target: ResolvedModule | undefined;
}

/** Up to here, a look at each requirement is cheaper than a map of them. */
const FEW_EDGES = 16;

/** A module in a configuration. */
export class ResolvedModule {
  readonly name: string;
  readonly version: string | undefined;
  readonly descriptor: ModuleDescriptor;
  readonly configuration: Configuration;
  /** @internal */
  readonly reference: ModuleReference;
  /** @internal In the order of `descriptor.requires`. Set once, by the resolver. */
  edges: readonly RequirementEdge[] = [];

  #ownByName: ReadonlyMap<string, RequirementEdge> | undefined;
  // Computed on demand: on a long transitive chain, all read sets together are quadratic.
  #reads: ReadonlySet<ResolvedModule> | undefined;
  #readsByName: [main?: ReadonlyMap<string, RequirementEdge>, test?: ReadonlyMap<string, RequirementEdge>] = [];

  /** @internal */
  constructor(reference: ModuleReference, configuration: Configuration) {
    this.name = reference.descriptor.name;
    this.version = reference.descriptor.version;
    this.descriptor = reference.descriptor;
    this.reference = reference;
    this.configuration = configuration;
  }

  /** The other modules that this one reads, by name. */
  get reads(): ReadonlySet<ResolvedModule> {
    if (!this.#reads) {
      const targets = this.#readEdges(false).flatMap(({ target }) => (target && target !== this ? [target] : []));
      this.#reads = new Set(targets.sort((a, b) => compareText(a.name, b.name)));
    }
    return this.#reads;
  }

  /** @internal The requirement, its own or an implied one, by which this module reads `name`. */
  readEdge(name: string, inTest = false): RequirementEdge | undefined {
    const direct = this.#ownEdge(name);
    if (direct?.target && (inTest || !direct.requirement.test)) return direct;

    let byName = this.#readsByName[Number(inTest)];
    if (!byName) {
      const edges = new Map<string, RequirementEdge>();
      for (const edge of this.#readEdges(inTest)) {
        if (!edges.get(edge.requirement.module)?.target) edges.set(edge.requirement.module, edge);
      }
      byName = this.#readsByName[Number(inTest)] = edges;
    }
    return byName.get(name);
  }

  #ownEdge(name: string): RequirementEdge | undefined {
    if (this.edges.length <= FEW_EDGES) return this.edges.find(({ requirement }) => requirement.module === name);
    return (this.#ownByName ??= new Map(this.edges.toReversed().map((it) => [it.requirement.module, it]))).get(name);
  }

  /** Its own requirements and, recursively, the `transitive` ones of what they point at. */
  #readEdges(inTest: boolean): RequirementEdge[] {
    const own = this.edges.filter(({ requirement }) => inTest || !requirement.test);
    return [...own, ...impliedEdges(own, this)];
  }
}

/** @internal The `transitive` requirements that `reader` is passed, recursively, by the targets of `edges`. */
export function impliedEdges(edges: readonly RequirementEdge[], reader: ResolvedModule): RequirementEdge[] {
  const implied: RequirementEdge[] = [];
  const reached = new Set(edges.map(({ target }) => target));
  for (const module of reached) {
    for (const edge of module && module !== reader ? module.edges : []) {
      if (!edge.requirement.transitive) continue;
      implied.push(edge);
      reached.add(edge.target);
    }
  }
  return implied;
}
