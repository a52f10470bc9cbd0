import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { providerCountFaults, ServiceIndex } from "../../../core/graph/index.js";
import type { ProviderCandidate, ServiceChoices } from "../../../core/graph/index.js";
import type { ProviderDefinition } from "../api/service.js";
import { publish } from "../events.js";
import type { LayerTree } from "../layers/layer-tree.js";
import type { LiveLayer } from "../layers/live-layer.js";
import type { LiveModule } from "../layers/live-module.js";
import { LiveProvider } from "./live-provider.js";

/** One module's view of one service. */
export interface Binding {
  /** In binding order. */
  readonly providers: readonly LiveProvider[];
  /** Why the others are not among them. */
  readonly passedOver: readonly string[];
}

/** Which providers each module sees, as layers come and go. The rules are the graph stage's. */
export class ServiceDirectory {
  readonly choices: ServiceChoices;
  readonly #tree: LayerTree;
  readonly #fakes: readonly ProviderDefinition<unknown>[];
  readonly #fakeProviders = new Map<ProviderDefinition<unknown>, LiveProvider>();
  readonly #indexes = new Map<LiveLayer, ServiceIndex>();
  readonly #bindings = new Map<LiveModule, Map<string, Binding>>();

  constructor(tree: LayerTree, choices: ServiceChoices, fakes: readonly ProviderDefinition<unknown>[]) {
    this.choices = choices;
    this.#tree = tree;
    this.#fakes = fakes;
  }

  /** The layers have changed. */
  forget(): void {
    this.#indexes.clear();
    this.#bindings.clear();
  }

  bindingOf(consumer: LiveModule, service: string): Binding {
    let bindings = this.#bindings.get(consumer);
    if (!bindings) this.#bindings.set(consumer, (bindings = new Map()));
    let binding = bindings.get(service);
    if (!binding) {
      bindings.set(service, (binding = this.#bind(consumer, service)));
      const providers = binding.providers.map(({ id }) => id);
      publish("bind", { ...binding, layer: consumer.home.name, module: consumer.name, service, providers });
    }
    return binding;
  }

  providingModules(consumer: LiveModule): LiveModule[] {
    return consumer.descriptor.uses
      .flatMap(({ service }) => this.bindingOf(consumer, service).providers)
      .map(({ module }) => module);
  }

  /** Where the `min` and `max` of a layer's modules aren't met. */
  countFaults(layer: LiveLayer): Diagnostic[] {
    const faults = providerCountFaults(layer.configuration.modules, this.#indexFor(layer));
    return faults.filter(({ target }) => !this.#fakes.some(({ service }) => service.id === target));
  }

  #bind(consumer: LiveModule, service: string): Binding {
    const fakes = this.#fakes.filter((fake) => fake.service.id === service);
    if (fakes.length > 0)
      return { providers: fakes.map((fake) => this.#providerOfFake(fake, consumer)), passedOver: [] };

    const candidates = this.#indexFor(consumer.home).candidates(consumer.resolved, service);
    for (const { status, reason } of candidates) {
      // Nothing else would tell of it: the provider is there, and simply never called.
      if (status === "other-copy") this.#tree.policy.warnOnce(`warning: a provider is passed over: ${reason}`);
    }
    return {
      providers: candidates.filter(({ status }) => status === "bound").map((each) => this.#providerOf(each)),
      passedOver: candidates.flatMap(({ reason }) => reason ?? []),
    };
  }

  /** A layer sees itself and its ancestors from the start, and the others once they are exposed. */
  #indexFor(viewer: LiveLayer): ServiceIndex {
    let index = this.#indexes.get(viewer);
    if (!index) {
      const inSight = this.#tree.layers.filter((layer) => layer.isExposed || viewer.isAtOrBelow(layer));
      const modules = inSight.flatMap(({ configuration }) => configuration.modules);
      this.#indexes.set(viewer, (index = new ServiceIndex(modules, this.choices)));
    }
    return index;
  }

  #providerOf({ module, provision }: ProviderCandidate): LiveProvider {
    const live = this.#tree.layerOf(module.configuration)!.moduleAt(module.reference.root)!;
    return live.providers.find((provider) => provider.provision === provision)!;
  }

  /** A fake has no module of its own, so it lives with the first that asks for it. */
  #providerOfFake(fake: ProviderDefinition<unknown>, consumer: LiveModule): LiveProvider {
    let provider = this.#fakeProviders.get(fake);
    if (!provider || provider.module.scope.isClosed) {
      const provision = { service: fake.service.id, id: "fake", priority: 0, properties: {}, path: "", exportName: "" };
      this.#fakeProviders.set(fake, (provider = new LiveProvider(consumer, provision, fake)));
    }
    return provider;
  }
}
