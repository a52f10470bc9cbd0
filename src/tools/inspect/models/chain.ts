import { posix } from "node:path";
import { parseSelector, splitSpecifier } from "../../../core/descriptor/index.js";
import { serviceOwner, shortestPath } from "../../../core/graph/index.js";
import type { ImportTarget, ResolvedModule } from "../../../core/graph/index.js";
import type { Inspection } from "../inspection.js";
import type { EdgeKind } from "../portable/index.js";
import { dependenciesOf, kindOf } from "./dependencies.js";
import type { Dependency } from "./dependencies.js";
import { listedPackages } from "./description.js";
import { declarationOf, importsOf } from "./evidence.js";
import type { ImportSite, Place } from "./evidence.js";
import { refusalsOf } from "./refusals.js";
import type { Refusal } from "./refusals.js";

export interface Step {
  readonly from: string;
  readonly to: string;
  /** "package" is a plain package that only the module's package.json lists. */
  readonly kind: EdgeKind | "package" | "builtin";
  readonly service?: string;
  /** Absent for a builtin. */
  readonly declared?: Place;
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
  /** Why `from` may not import `to`, whatever it requires. Absent if nothing forbids it. */
  readonly refusals?: readonly Refusal[];
}

export interface DependentsExplanation {
  readonly module: string;
  /** The edges that lead to it. */
  readonly dependents: readonly Step[];
}

/** Modules, or a plain package or builtin with the modules that declare or import it. */
interface Goal {
  readonly modules: readonly ResolvedModule[];
  readonly outside?: ImportTarget & { readonly name: string };
}

/** `to` may also name a plain package or a builtin. Throws `module-not-found`. */
export function explainChain(inspection: Inspection, from: string, to: string): ChainExplanation {
  const starts = inspection.find(from);
  const { modules, outside } = goalOf(inspection, to);
  const refusals = starts.flatMap((start) =>
    outside
      ? refusalsOf(inspection, start, to, outside)
      : modules.flatMap((end) =>
          refusalsOf(inspection, start, inspection.idOf(end), { kind: "module", reference: end.reference }),
        ),
  );
  const refused = refusals.length > 0 ? { refusals } : {};

  // Where selectors overlap, that a module is on both sides says nothing.
  const others = outside ? starts : starts.filter((start) => !modules.includes(start));
  const chain = shortestChain(inspection, others.length > 0 ? others : starts, modules);
  if (chain) {
    const start = chain[0]?.from ?? starts.find((module) => modules.includes(module))!;
    const end = chain.at(-1)?.to ?? start;
    const steps = chain.map((dependency) => stepOf(inspection, dependency));
    if (outside) steps.push(outsideStep(inspection, end, outside));
    const isShown = steps.length === 0 || (steps.length === 1 && steps[0]!.kind !== "service");
    return {
      from: inspection.idOf(start),
      to: outside ? to : inspection.idOf(end),
      chain: steps,
      imports: isShown ? [] : importsOf(inspection, start, outside ?? end),
      reversed: false,
      ...refused,
    };
  }
  const targets = outside ? [outside] : modules;
  return {
    from,
    to,
    chain: null,
    imports: starts.flatMap((start) => targets.flatMap((target) => importsOf(inspection, start, target))),
    reversed: !outside && shortestChain(inspection, modules, starts) !== undefined,
    ...refused,
  };
}

/** `name` may also be a plain package's or a builtin's. Throws `module-not-found`. */
export function explainDependents(inspection: Inspection, name: string): DependentsExplanation {
  const { modules, outside } = goalOf(inspection, name);
  const dependents = outside
    ? modules.map((module) => outsideStep(inspection, module, outside))
    : inspection.modules
        .flatMap((module) => dependenciesOf(module, inspection.graph.services))
        .filter(({ to }) => modules.includes(to))
        .map((dependency) => stepOf(inspection, dependency));
  return { module: name, dependents };
}

function goalOf(inspection: Inspection, text: string): Goal {
  const modules = inspection.matching(text);
  if (modules.length > 0) return { modules };
  const { kind, pattern } = parseSelector(text);
  const { name, subpath } = splitSpecifier(pattern);
  const declares = (module: ResolvedModule): boolean =>
    module.descriptor.requires.some((requirement) => requirement.module === name) ||
    listedPackages(inspection, module).some((listed) => listed.name === name);
  const isPlain = kind === "name" && inspection.named(name).length === 0;
  const readers = kind === "npm" || isPlain ? inspection.modules.filter(declares) : [];
  const isConstrained = inspection.graph.constraints.all.some(({ deny }) =>
    deny.some((each) => each.text === `npm:${text}`),
  );
  if (kind === "npm" || readers.length > 0 || isConstrained) {
    return { modules: readers, outside: { kind: "package", name, subpath } };
  }
  if (kind !== "node") return { modules: inspection.find(text) };
  const outside = { kind: "builtin", name: pattern } as const;
  return { modules: inspection.modules.filter((each) => importsOf(inspection, each, outside).length > 0), outside };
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

function outsideStep(inspection: Inspection, module: ResolvedModule, target: NonNullable<Goal["outside"]>): Step {
  const { name, kind } = target;
  const { requires } = module.descriptor;
  const step = { from: inspection.idOf(module), to: kind === "builtin" ? `node:${name}` : name };
  const imports = importsOf(inspection, module, target);
  if (kind === "builtin") return { ...step, kind, imports };
  const index = requires.findIndex((requirement) => requirement.module === name);
  return index < 0
    ? { ...step, kind: "package", declared: { file: posix.join(inspection.folderOf(module), "package.json") }, imports }
    : {
        ...step,
        kind: kindOf(requires[index]!),
        declared: declarationOf(inspection, module, ["requires", index]),
        imports,
      };
}
