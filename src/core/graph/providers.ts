import type { Provision, ServiceSettings } from "../descriptor/index.js";
import { compareText, counted, diagnostic, listed, quoted } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { copyOf, inDescriptor } from "./faults.js";
import type { ResolvedModule } from "./resolved-module.js";
import { isProvidedUnder } from "./resolver.js";
import { isDormant, serviceOwner } from "./services.js";

/** The project file's `prefer` and `disable` for a service. */
export type ServiceChoices = (service: string) => ServiceSettings | undefined;

export interface ProviderCandidate {
  readonly module: ResolvedModule;
  readonly provision: Provision;
  readonly status: "bound" | "disabled" | "other-layer" | "other-copy" | "dormant" | "other-conditions";
  /** Why the consumer doesn't see it, as a sentence; absent if it is bound. */
  readonly reason?: string;
}

/** Decides which providers a consumer sees, and in what order. */
export class ServiceIndex {
  readonly #byService = new Map<string, Pick<ProviderCandidate, "module" | "provision">[]>();
  readonly #choices: ServiceChoices;

  /** `modules` are those of all layers that are open. */
  constructor(modules: Iterable<ResolvedModule>, choices: ServiceChoices) {
    this.#choices = choices;
    for (const module of modules) {
      for (const provision of module.descriptor.provides) {
        const known = this.#byService.get(provision.service);
        if (known) known.push({ module, provision });
        else this.#byService.set(provision.service, [{ module, provision }]);
      }
    }
  }

  /** Every provider of `service`, in binding order, with its standing for this consumer. */
  candidates(consumer: ResolvedModule, service: string): ProviderCandidate[] {
    const { prefer = [], disable = [] } = this.#choices(service) ?? {};
    const rank = ({ provision }: ProviderCandidate): number => {
      const place = prefer.indexOf(provision.id);
      return place < 0 ? prefer.length : place;
    };
    // The sort is stable, which keeps one module's providers in the order of their declaration.
    return (this.#byService.get(service) ?? [])
      .map(({ module, provision }) => ({ module, provision, ...standing(consumer, module, provision, disable) }))
      .sort(
        (a, b) =>
          rank(a) - rank(b) ||
          b.provision.priority - a.provision.priority ||
          b.module.configuration.depth - a.module.configuration.depth ||
          compareText(a.module.name, b.module.name),
      );
  }

  bound(consumer: ResolvedModule, service: string): ProviderCandidate[] {
    return this.candidates(consumer, service).filter(({ status }) => status === "bound");
  }
}

function standing(
  consumer: ResolvedModule,
  provider: ResolvedModule,
  provision: Provision,
  disabled: readonly string[],
): Pick<ProviderCandidate, "status" | "reason"> {
  const { id, service, when = [] } = provision;
  const [own, theirs] = [consumer.configuration, provider.configuration];
  if (own !== theirs && !own.ancestors.includes(theirs) && !theirs.ancestors.includes(own)) {
    return {
      status: "other-layer",
      reason: `${provider.name} is in a layer that is neither above nor below that of ${consumer.name}`,
    };
  }
  if (disabled.includes(id)) return { status: "disabled", reason: `the project file disables ${id}` };
  if (!isProvidedUnder(provision, theirs.conditions)) {
    const reason = `${id} is provided only under the condition ${listed(when.map(quoted), "or")}`;
    return { status: "other-conditions", reason };
  }

  const [wanted, offered] = [serviceOwner(consumer, service), serviceOwner(provider, service)];
  if (!wanted || !offered) {
    return {
      status: "dormant",
      reason: `${wanted ? provider.name : consumer.name} does not read the module that owns ${service}`,
    };
  }
  if (wanted === offered) return { status: "bound" };
  const apart = wanted.reference.root === offered.reference.root ? ", opened in another layer" : "";
  return {
    status: "other-copy",
    reason:
      `${provider.name} provides the ${service} of ${copyOf(offered.reference)}, ` +
      `but ${consumer.name} uses that of another copy, ${copyOf(wanted.reference)}${apart}`,
  };
}

/** Checks `min` and `max`. A later layer can bring a provider, so this waits until all layers are resolved. */
export function providerCountFaults(
  consumers: readonly ResolvedModule[],
  services: ServiceIndex,
  { mayBeFew = false } = {},
): Diagnostic[] {
  return consumers.flatMap((module) =>
    module.descriptor.uses.flatMap(({ service, min = 0, max = Infinity }, index) => {
      if ((min === 0 && max === Infinity) || isDormant(module, service) || !serviceOwner(module, service)) return [];
      const candidates = services.candidates(module, service);
      const ids = candidates.filter(({ status }) => status === "bound").map(({ provision }) => provision.id);
      if ((mayBeFew || ids.length >= min) && ids.length <= max) return [];

      const tooFew = ids.length < min;
      const bound = tooFew
        ? `needs at least ${counted(min, "provider")}`
        : `accepts at most ${counted(max, "provider")}`;
      const passedOver = tooFew ? candidates.flatMap(({ reason }) => (reason ? `; ${reason}` : [])).join("") : "";
      return diagnostic("provider-count", {
        message: `${module.name} ${bound} of ${service}, but has ${ids.length > 0 ? `${ids.length}: ${listed(ids)}` : "none"}${passedOver}`,
        hint: tooFew
          ? `add or install a module that provides ${service}, or lower "min"`
          : `disable some in mortise.config.json: "services": { "${service}": { "disable": ${JSON.stringify(ids.slice(max))} } }`,
        ...inDescriptor(module.reference, ["uses", index], service),
      });
    }),
  );
}
