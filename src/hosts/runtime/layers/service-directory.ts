import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { providerCountFaults, ServiceIndex, startOrder } from "../../../core/graph/index.js";
import type { ProviderCandidate, ServiceChoices } from "../../../core/graph/index.js";
import { Fakes } from "../../../core/kernel/index.js";
import type { Binding, ProviderDefinition, RunningProvider } from "../../../core/kernel/index.js";
import { publish } from "../events.js";
import type { LayerTree } from "./layer-tree.js";
import type { LiveLayer } from "./live-layer.js";
import type { LiveModule } from "./live-module.js";

/** Which providers each module sees, as layers come and go. The rules are the graph stage's. */
export class ServiceDirectory {
  readonly choices: ServiceChoices;
  readonly #tree: LayerTree;
  readonly #fakes = new Fakes();
  readonly #indexes = new Map<LiveLayer, ServiceIndex>();
  readonly #bindings = new Map<LiveModule, Map<string, Binding>>();

  constructor(tree: LayerTree, choices: ServiceChoices, fakes: readonly ProviderDefinition<unknown>[]) {
    this.choices = choices;
    this.#tree = tree;
    this.#fakes.add(...fakes);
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
      .map(({ module }) => module as LiveModule);
  }

  /** Each module after what it requires and, where that makes no loop, after the providers that it uses. */
  inStartOrder(modules: readonly LiveModule[]): LiveModule[] {
    const live = new Map(modules.map((module) => [module.resolved, module]));
    const order = startOrder([...live.keys()], (resolved) =>
      this.providingModules(live.get(resolved)!).map((provider) => provider.resolved),
    );
    return order.map((resolved) => live.get(resolved)!);
  }

  /** Where the `min` and `max` of a layer's modules aren't met. */
  countFaults(layer: LiveLayer): Diagnostic[] {
    const faults = providerCountFaults(layer.configuration.modules, this.#indexFor(layer));
    return this.#fakes.unexcused(faults);
  }

  #bind(consumer: LiveModule, service: string): Binding {
    const faked = this.#fakes.bindingOf(consumer, service);
    if (faked) return faked;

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

  #providerOf({ module, provision }: ProviderCandidate): RunningProvider {
    const live = this.#tree.layerOf(module.configuration)!.moduleAt(module.reference.root)!;
    return live.providers.find((provider) => provider.provision === provision)!;
  }
}
