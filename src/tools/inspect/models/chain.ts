import { posix } from "node:path";
import { serviceOwner, shortestPath } from "../../../core/graph/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { Inspection } from "../inspection.js";
import type { EdgeKind } from "../portable/index.js";
import { dependenciesOf, kindOf } from "./dependencies.js";
import type { Dependency } from "./dependencies.js";
import { listedPackages } from "./description.js";
import { declarationOf, importsOf } from "./evidence.js";
import type { ImportSite, Place } from "./evidence.js";

export interface Step {
  readonly from: string;
  readonly to: string;
  /** "package" is a plain package that only the module's package.json lists. */
  readonly kind: EdgeKind | "package";
  readonly service?: string;
  readonly declared: Place;
  /** The imports from `from` of `to`; for a service, of the module that owns it. */
  readonly imports: readonly ImportSite[];
}

export interface ChainExplanation {
  readonly from: string;
  readonly to: string;
  /** A shortest one; null if there is none. */
  readonly chain: readonly Step[] | null;
  /** The imports from `from` of `to` that no step shows: through `transitive`, or without access. */
  readonly imports: readonly ImportSite[];
  /** There is no chain, but there is one from `to` to `from`. */
  readonly reversed: boolean;
}

export interface DependentsExplanation {
  readonly module: string;
  /** The edges that lead to it. */
  readonly dependents: readonly Step[];
}

/** `to` may also name a plain package. Throws `module-not-found`. */
export function explainChain(inspection: Inspection, from: string, to: string): ChainExplanation {
  const starts = inspection.find(from);
  const goal = goalOf(inspection, to);
  const chain = shortestChain(inspection, starts, goal.modules);
  if (chain) {
    const start = chain[0]?.from ?? starts.find((module) => goal.modules.includes(module))!;
    const end = chain.at(-1)?.to ?? start;
    const steps = chain.map((dependency) => stepOf(inspection, dependency));
    if (goal.isPackage) steps.push(packageStep(inspection, end, to));
    const isShown = steps.length === 0 || (steps.length === 1 && steps[0]!.kind !== "service");
    return {
      from: inspection.idOf(start),
      to: goal.isPackage ? to : inspection.idOf(end),
      chain: steps,
      imports: isShown ? [] : importsOf(inspection, start, goal.isPackage ? to : end),
      reversed: false,
    };
  }
  const targets = goal.isPackage ? [to] : goal.modules;
  return {
    from,
    to,
    chain: null,
    imports: starts.flatMap((start) => targets.flatMap((target) => importsOf(inspection, start, target))),
    reversed: !goal.isPackage && shortestChain(inspection, goal.modules, starts) !== undefined,
  };
}

/** `name` may also be a plain package's. Throws `module-not-found`. */
export function explainDependents(inspection: Inspection, name: string): DependentsExplanation {
  const { modules, isPackage } = goalOf(inspection, name);
  const dependents = isPackage
    ? modules.map((module) => packageStep(inspection, module, name))
    : inspection.modules
        .flatMap((module) => dependenciesOf(module, inspection.graph.services))
        .filter(({ to }) => modules.includes(to))
        .map((dependency) => stepOf(inspection, dependency));
  return { module: name, dependents };
}

/** The modules of that name or, if it is no module's, those that declare it. */
function goalOf(inspection: Inspection, name: string): { modules: readonly ResolvedModule[]; isPackage: boolean } {
  const declares = (module: ResolvedModule): boolean =>
    module.descriptor.requires.some((requirement) => requirement.module === name) ||
    listedPackages(inspection, module).some((listed) => listed.name === name);
  const readers = inspection.matching(name).length > 0 ? [] : inspection.modules.filter(declares);
  return { modules: readers.length > 0 ? readers : inspection.find(name), isPackage: readers.length > 0 };
}

/** A test requirement is a last resort, and only as the first step: nothing depends on another module's tests. */
function shortestChain(
  { graph }: Inspection,
  starts: readonly ResolvedModule[],
  goals: readonly ResolvedModule[],
): Dependency[] | undefined {
  for (const withTests of [false, true]) {
    const edgesOf = (module: ResolvedModule): Dependency[] =>
      dependenciesOf(module, graph.services).filter(
        ({ kind }) => kind !== "test" || (withTests && starts.includes(module)),
      );
    // One search serves all starts and all goals, between two nodes that stand for them.
    type Node = ResolvedModule | "start" | "goal";
    const successorsOf = (node: Node): readonly Node[] => {
      if (typeof node === "string") return starts;
      return goals.includes(node) ? ["goal"] : edgesOf(node).map(({ to }) => to);
    };
    const path = shortestPath<Node>("start", "goal", successorsOf)?.filter((node) => typeof node !== "string");
    if (path) return path.slice(1).map((next, index) => edgesOf(path[index]!).find(({ to }) => to === next)!);
  }
  return undefined;
}

function stepOf(inspection: Inspection, { from, to, kind, service, pointer }: Dependency): Step {
  const imported = service === undefined ? to : serviceOwner(from, service);
  return {
    from: inspection.idOf(from),
    to: inspection.idOf(to),
    kind,
    service,
    declared: declarationOf(inspection, from, pointer),
    imports: imported && imported !== from ? importsOf(inspection, from, imported) : [],
  };
}

function packageStep(inspection: Inspection, module: ResolvedModule, name: string): Step {
  const { requires } = module.descriptor;
  const index = requires.findIndex((requirement) => requirement.module === name);
  return {
    from: inspection.idOf(module),
    to: name,
    kind: index < 0 ? "package" : kindOf(requires[index]!),
    declared:
      index < 0
        ? { file: posix.join(inspection.folderOf(module), "package.json") }
        : declarationOf(inspection, module, ["requires", index]),
    imports: importsOf(inspection, module, name),
  };
}
