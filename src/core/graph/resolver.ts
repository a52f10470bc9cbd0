import type { ModuleReference, Provision } from "../descriptor/index.js";
import { compareText } from "../diagnostics/index.js";
import type { ModuleFinder } from "./module-finder.js";

/** @internal How a module came into its layer: `from` requires it, or uses a `service` that it provides. A root has none. */
export interface Arrival {
  readonly from: string;
  readonly service?: string;
}

export interface Selection {
  readonly references: readonly ModuleReference[];
  readonly arrivals: ReadonlyMap<string, Arrival | undefined>;
  readonly missingRoots: readonly string[];
  /** Every module that the finders offer, selected or not. */
  readonly offered: ReadonlyMap<string, ModuleReference>;
}

interface SelectionRequest {
  readonly before: ModuleFinder;
  readonly after: ModuleFinder;
  /** The modules of the layers above. */
  readonly inherited: readonly ModuleReference[];
  readonly roots: Iterable<string>;
  readonly bind: boolean;
  readonly unbound: readonly string[];
  readonly conditions: readonly string[] | undefined;
}

/** Whether a provider's `when` holds under these export conditions. With none given, it does. */
export function isProvidedUnder({ when }: Provision, conditions: readonly string[] | undefined): boolean {
  return !when || !conditions || when.some((name) => name === "default" || conditions.includes(name));
}

/** Decides which modules a layer holds: the roots, what they require and, with `bind`, the providers of what they use. */
export function selectModules(request: SelectionRequest): Selection {
  const { before, after, inherited, roots, bind, unbound, conditions } = request;
  const inheritedNames = new Set(inherited.map(({ descriptor }) => descriptor.name));
  const offered = new Map(before.references);
  for (const [name, reference] of after.references) {
    if (!offered.has(name) && !inheritedNames.has(name)) offered.set(name, reference);
  }

  const references: ModuleReference[] = [];
  const arrivals = new Map<string, Arrival | undefined>();
  function select(name: string, arrival?: Arrival): void {
    const reference = offered.get(name);
    if (!reference || arrivals.has(name)) return;
    arrivals.set(name, arrival);
    references.push(reference);
  }

  // A queue, not recursion: chains may be long, and breadth first gives each module its shortest chain from a root.
  let required = 0;
  function selectRequirements(): void {
    for (; required < references.length; required++) {
      const { name, requires } = references[required]!.descriptor;
      for (const entry of requires) if (!entry.static && !entry.test) select(entry.module, { from: name });
    }
  }

  const rootNames = [...new Set(roots)].sort(compareText);
  for (const root of rootNames) select(root);
  selectRequirements();

  if (bind) {
    const waiting = providersByService(offered.values(), conditions);
    for (const service of unbound) waiting.delete(service);
    const bindProviders = ({ descriptor }: ModuleReference): void => {
      for (const { service } of descriptor.uses) {
        for (const provider of waiting.get(service) ?? []) select(provider, { from: descriptor.name, service });
        waiting.delete(service);
      }
      selectRequirements();
    };
    inherited.forEach(bindProviders);
    for (const consumer of references) bindProviders(consumer);
  }

  const missingRoots = rootNames.filter((root) => !offered.has(root) && !inheritedNames.has(root));
  return { references, arrivals, missingRoots, offered };
}

function providersByService(
  references: Iterable<ModuleReference>,
  conditions: readonly string[] | undefined,
): Map<string, string[]> {
  const providers = new Map<string, string[]>();
  for (const { descriptor } of references) {
    for (const { service } of descriptor.provides.filter((each) => isProvidedUnder(each, conditions))) {
      const known = providers.get(service);
      if (known) known.push(descriptor.name);
      else providers.set(service, [descriptor.name]);
    }
  }
  return providers;
}
