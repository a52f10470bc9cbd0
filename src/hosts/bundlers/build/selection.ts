import { dirname } from "node:path";
import { compareText } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { providerCountFaults, ServiceIndex, startOrder } from "../../../core/graph/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import { rejectUnknownModules, resolveProject } from "../../../project/layers/index.js";
import type { ProjectGraph, ResolvedLayer } from "../../../project/layers/index.js";
import { narrowLayers, needsOf, ProviderChoice, rejectUnlayered } from "../../../project/selection/index.js";
import { rejectFaults, serviceChoices } from "../../runtime/index.js";
import type { BundledProject } from "./bundled-project.js";

export interface SelectionRequest {
  /** The names of the root modules. With none, the whole project is taken. */
  readonly roots: readonly string[];
  readonly conditions: readonly string[];
  /** Services that have fakes, so that their providers are left out. */
  readonly unbound?: readonly string[];
  /** `min` need not be met. */
  readonly mayBeFew?: boolean;
}

/** The modules of one bundle. */
export interface Selection {
  readonly layers: readonly ResolvedLayer[];
  /** In start order. */
  readonly modules: readonly ResolvedModule[];
  readonly services: ServiceIndex;
  /** Where `min` or `max` isn't met. The caller decides when that is an error. */
  readonly countFaults: readonly Diagnostic[];
  /** Why a consumer doesn't see a provider, which mostly is in no selected module. */
  passedOver(consumer: ResolvedModule, service: string): string[];
}

/** The modules that own the entries. An entry in no module may import any, so then there are no roots. */
export function rootsOf({ project, whole }: BundledProject, entries: readonly string[]): string[] {
  const names = entries.map((entry) => {
    const real = project.tree.realPath(entry) ?? entry;
    const owner = project.modules.ownerOfFolder(project.tree.isFolder(real) ? real : dirname(real));
    return owner.kind === "module" ? whole.moduleAt(owner.reference)?.name : undefined;
  });
  return names.every((name) => name !== undefined) ? [...new Set(names)].sort(compareText) : [];
}

/** Takes the roots and what they need, as `link` does. Throws a `ResolutionError` if their graph has errors. */
export function selectModules(bundled: BundledProject, request: SelectionRequest): Selection {
  const { project, whole, policy, options } = bundled;
  const { conditions, unbound = [] } = request;
  const [module, ...add] = request.roots;
  const names = [...request.roots, ...(options.add ?? [])];
  const run = module === undefined ? undefined : { module, add: [...add, ...(options.add ?? [])], unbound };
  const running = resolveProject(project, { discovery: whole.discovery, run, conditions, plugins: false });
  rejectUnknownModules(running, names);
  rejectUnlayered(running, names);

  const choice = new ProviderChoice(options.providers, whole);
  const needed = run ? neededBy(running, names, choice, unbound) : new Set(running.modules);
  const neededNames = new Set([...needed].map(({ name }) => name));
  // The name in an invalid descriptor may be the one that was meant.
  const concerns = ({ module, code }: Diagnostic): boolean =>
    module === undefined || neededNames.has(module) || code === "invalid-descriptor";
  rejectFaults(project.root, policy, running.diagnostics.filter(concerns));

  const isWhole = needed.size === running.modules.length && !choice.isGiven;
  const layers = isWhole
    ? running.layers
    : narrowLayers(running, (each) => (needed.has(each) ? choice.narrow(each.reference) : undefined));
  const modules = layers.flatMap(({ configuration }) => configuration.modules);
  const choices = serviceChoices(project);
  const services = new ServiceIndex(modules, choices);
  const providersOf = (consumer: ResolvedModule): ResolvedModule[] =>
    consumer.descriptor.uses.flatMap(({ service }) => services.bound(consumer, service).map((each) => each.module));

  // Only a graph that was not narrowed knows all the providers that were left out, and why.
  const known = new ServiceIndex(running.modules, choices);
  const asResolved = ({ reference }: ResolvedModule): ResolvedModule => running.moduleAt(reference)!;
  const countFaults = choice.isGiven
    ? providerCountFaults(modules, services, request).map(withChoiceHint)
    : providerCountFaults(modules.map(asResolved), known, request);
  return {
    layers,
    modules: startOrder(modules, providersOf),
    services,
    countFaults: countFaults.filter(({ target = "" }) => !unbound.includes(target)),
    passedOver: (consumer, service) =>
      known.candidates(asResolved(consumer), service).flatMap((each) => each.reason ?? []),
  };
}

function neededBy(
  running: ProjectGraph,
  roots: readonly string[],
  choice: ProviderChoice,
  unbound: readonly string[],
): Set<ResolvedModule> {
  const needed = new Set(roots.flatMap((root) => running.modules.findLast(({ name }) => name === root) ?? []));
  for (const module of needed) {
    for (const [other] of needsOf(running, module, choice, unbound)) needed.add(other);
    // What is imported is only known once the bundle is made, so a static requirement that `run` would have stays.
    for (const { requirement, target } of module.edges) {
      if (target && requirement.static && !requirement.test) needed.add(target);
    }
  }
  return needed;
}

function withChoiceHint(found: Diagnostic): Diagnostic {
  return { ...found, hint: `only the providers in the option "providers" are bound: change it, or ${found.hint}` };
}
