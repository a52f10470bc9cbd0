import { didYouMean, listed, MortiseError, quoted } from "../../../core/diagnostics/index.js";
import type { Provider, ProviderChange, ServiceLoader } from "../api/loader.js";
import type { Service } from "../api/service.js";
import { layerClosed, notifySafely } from "../failures.js";
import type { LiveLayer } from "../layers/live-layer.js";
import type { LiveModule } from "../layers/live-module.js";
import type { LiveProvider } from "./live-provider.js";

type OnError<T> = (error: MortiseError, provider: Provider<T>) => void;

/** It holds nothing itself: every call asks the directory, which is what makes it live. */
export class LiveLoader<T> implements ServiceLoader<T> {
  readonly #consumer: LiveModule;
  readonly #service: Service<T>;
  readonly #from: LiveLayer | undefined;

  constructor(consumer: LiveModule, service: Service<T>, from: LiveLayer | undefined) {
    this.#consumer = consumer;
    this.#service = service;
    this.#from = from;
  }

  providers(): Provider<T>[] {
    return this.#checkedView().map((provider) => provider.faceFor(this.#service));
  }

  async all({ onError }: { readonly onError?: OnError<T> } = {}): Promise<T[]> {
    const instances = new Map<LiveProvider, T>();
    const tried = new Set<LiveProvider>();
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
        hint: didYouMean(String(id), ids) ?? `it sees ${listed(ids) || "none at all"}`,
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
    const { home, scope } = this.#consumer.current;
    const missingFrom = (view: readonly LiveProvider[], others: readonly LiveProvider[]): Provider<T>[] =>
      others.filter((provider) => !view.includes(provider)).map((provider) => provider.faceFor(this.#service));

    let known = this.#checkedView();
    const unwatch = home.tree.watch(() => {
      const before = known;
      known = this.#view();
      const change = { added: missingFrom(before, known), removed: missingFrom(known, before) };
      if (change.added.length + change.removed.length > 0) notifySafely(this.#service.id, () => listener(change));
    });
    const cleanup = { what: "a subscription", action: unwatch };
    scope.defer(cleanup);
    return () => {
      scope.cancel(cleanup);
      unwatch();
    };
  }

  #view(): readonly LiveProvider[] {
    const consumer = this.#consumer.current;
    const { providers } = consumer.home.tree.services.bindingOf(consumer, this.#service.id);
    return this.#from ? providers.filter(({ module }) => module.home === this.#from) : providers;
  }

  #checkedView(): readonly LiveProvider[] {
    const { home, name } = this.#consumer.current;
    const closed = home.state === "closed" ? home : this.#from?.state === "closed" ? this.#from : undefined;
    if (closed) throw layerClosed(closed.name, `${name} can't load ${this.#service.id} from it`);
    return this.#view();
  }

  /** The instance of the provider that `choose` takes. If that one is swapped out meanwhile, it chooses again. */
  async #pick(choose: (view: readonly LiveProvider[]) => LiveProvider | undefined): Promise<T | undefined> {
    for (let provider = choose(this.#checkedView()); provider; provider = choose(this.#checkedView())) {
      const got = await this.#attempt(provider);
      if (got && this.#checkedView().includes(provider)) return got.instance;
    }
    return undefined;
  }

  /** Nothing if it failed and `onError` was told, or if it failed because it has left. */
  async #attempt(provider: LiveProvider, onError?: OnError<T>): Promise<{ instance: T } | undefined> {
    const face = provider.faceFor(this.#service);
    try {
      return { instance: await face.get() };
    } catch (thrown) {
      const error = thrown as MortiseError;
      const { home } = provider.module;
      const hasLeft = !home.hasCrashed && !this.#checkedView().includes(provider);
      if (hasLeft) return undefined;
      if (!onError) throw error;
      onError(error, face);
      return undefined;
    }
  }

  #passedOver(): string {
    const consumer = this.#consumer.current;
    const { passedOver } = consumer.home.tree.services.bindingOf(consumer, this.#service.id);
    return passedOver.map((reason) => `; ${reason}`).join("");
  }
}
