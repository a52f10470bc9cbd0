import { listed, MortiseError, quoted } from "../../diagnostics/index.js";
import type { Provider, ProviderChange, ServiceLoader } from "../api/loader.js";
import type { Service } from "../api/service.js";
import { layerClosed } from "../failures.js";
import type { Binding, LayerState, RunningModule } from "../running-module.js";
import { Creation } from "./creation.js";
import type { RunningProvider } from "./provider.js";

type OnError<T> = (error: MortiseError, provider: Provider<T>) => void;

/** By consumer, provider and token. They are kept so that a provider that leaves is the object that had come. */
const handles = new WeakMap<object, WeakMap<object, WeakMap<object, Provider<unknown>>>>();

function cached<Value>(map: WeakMap<object, Value>, key: object, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

/** It holds nothing itself: every call asks the module, which is what makes it live. */
export class Loader<T> implements ServiceLoader<T> {
  readonly #consumer: RunningModule;
  readonly #service: Service<T>;
  readonly #from: LayerState | undefined;
  /** In a host without an async context, a loader that a factory takes before its first `await` speaks for it. */
  readonly #taker: Creation | undefined;

  constructor(consumer: RunningModule, service: Service<T>, from: LayerState | undefined) {
    this.#consumer = consumer;
    this.#service = service;
    this.#from = from;
    this.#taker = consumer.host.context ? undefined : Creation.current(consumer.host);
  }

  providers(): Provider<T>[] {
    return this.#checkedView().map((provider) => this.#handleOf(provider));
  }

  async all({ onError }: { readonly onError?: OnError<T> } = {}): Promise<T[]> {
    const instances = new Map<RunningProvider, T>();
    const tried = new Set<RunningProvider>();
    // Layers may come and go during each wait. The answer is the view at the end, so it never mixes two versions.
    for (;;) {
      const view = this.#checkedView();
      const untried = view.filter((provider) => !tried.has(provider));
      if (untried.length === 0) return view.filter((each) => instances.has(each)).map((each) => instances.get(each)!);
      for (const provider of untried) {
        tried.add(provider);
        const got = await this.#attempt(provider, onError);
        if (got) instances.set(provider, got.instance);
      }
    }
  }

  first(): Promise<T | undefined> {
    return this.#pick((view) => view[0]);
  }

  one(): Promise<T> {
    return this.#pick((view) => {
      if (view.length === 1) return view[0];
      const has = view.length > 0 ? `${view.length}: ${listed(view.map(({ id }) => id))}` : `none${this.#passedOver()}`;
      const message = `${this.#consumer.name} needs exactly one provider of ${this.#service.id}, but has ${has}`;
      const hint =
        view.length > 0
          ? 'take first() or get(id), or "disable" the others under "services" in mortise.config.json'
          : `add or install a module that provides ${this.#service.id}`;
      throw new MortiseError("provider-count", message, { hint });
    }) as Promise<T>;
  }

  get(id: string): Promise<T> {
    return this.#pick((view) => {
      const provider = view.find((each) => each.id === id);
      if (provider) return provider;
      const ids = view.map((each) => each.id);
      const message = `${this.#consumer.name} sees no provider ${quoted(String(id))} of ${this.#service.id}`;
      throw new MortiseError("provider-not-found", message + this.#passedOver(), {
        hint: this.#consumer.host.suggest?.(String(id), ids) ?? `it sees ${listed(ids) || "none at all"}`,
      });
    }) as Promise<T>;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<T> {
    for (const provider of this.#checkedView()) {
      const got = this.#checkedView().includes(provider) && (await this.#attempt(provider));
      if (got) yield got.instance;
    }
  }

  subscribe(listener: (change: ProviderChange<T>) => void): () => void {
    const providers = (): Provider<T>[] => this.#view().map((provider) => this.#handleOf(provider));
    this.#checkedView();
    return this.#consumer.current.follow?.({ service: this.#service.id, providers, listener }) ?? (() => {});
  }

  get #binding(): Binding {
    return this.#consumer.current.bindingOf(this.#service.id);
  }

  #handleOf(provider: RunningProvider): Provider<T> {
    const ofConsumer = cached(handles, this.#consumer, () => new WeakMap());
    const ofProvider = cached(ofConsumer, provider, () => new WeakMap());
    return cached(ofProvider, this.#service, () => handleOf(provider, this.#service, this.#consumer)) as Provider<T>;
  }

  #view(): readonly RunningProvider[] {
    const { providers } = this.#binding;
    return this.#from ? providers.filter(({ module }) => module.home === this.#from) : providers;
  }

  #checkedView(): readonly RunningProvider[] {
    const { home, name } = this.#consumer.current;
    const closed = home.state === "closed" ? home : this.#from?.state === "closed" ? this.#from : undefined;
    if (closed) throw layerClosed(closed.name, `${name} can't load ${this.#service.id} from it`);
    return this.#view();
  }

  /** The instance of the provider that `choose` takes. If that one is swapped out meanwhile, it chooses again. */
  async #pick(choose: (view: readonly RunningProvider[]) => RunningProvider | undefined): Promise<T | undefined> {
    for (let provider = choose(this.#checkedView()); provider; provider = choose(this.#checkedView())) {
      const ready = !this.#consumer.readiness && provider.readyFor(this.#service);
      if (ready) return ready;
      const got = await this.#attempt(provider);
      if (got && this.#checkedView().includes(provider)) return got.instance;
    }
    return undefined;
  }

  /** Nothing if it failed and `onError` was told, or if it failed because it has left. */
  async #attempt(provider: RunningProvider, onError?: OnError<T>): Promise<{ instance: T } | undefined> {
    try {
      return { instance: await provider.instanceFor(this.#service, "shared", this.#consumer, this.#taker) };
    } catch (thrown) {
      const error = thrown as MortiseError;
      // A request that has waited for the application to start gets the reason why it didn't.
      if (error.code !== "provider-failed" && error.code !== "layer-closed") throw error;
      const { home } = provider.module;
      const hasLeft = !home.hasCrashed && !this.#checkedView().includes(provider);
      if (hasLeft) return undefined;
      if (!onError) throw error;
      onError(error, this.#handleOf(provider));
      return undefined;
    }
  }

  #passedOver(): string {
    return this.#binding.passedOver.map((reason) => `; ${reason}`).join("");
  }
}

/** A provider as a consumer gets it. */
function handleOf<T>(provider: RunningProvider, service: Service<T>, consumer: RunningModule): Provider<T> {
  const { id, priority, properties } = provider.provision;
  return Object.freeze({
    id,
    module: provider.module,
    priority,
    properties,
    get: () => provider.instanceFor(service, "shared", consumer),
    create: () => provider.instanceFor(service, "fresh", consumer),
  });
}
