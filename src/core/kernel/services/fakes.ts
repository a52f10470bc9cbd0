import { MortiseError } from "../../diagnostics/index.js";
import type { Diagnostic } from "../../diagnostics/index.js";
import { isProviderDefinition } from "../api/service.js";
import type { ProviderDefinition } from "../api/service.js";
import type { Binding, RunningModule } from "../running-module.js";
import { RunningProvider } from "./provider.js";

interface Fake {
  readonly definition: ProviderDefinition<unknown>;
  provider?: RunningProvider;
}

/** The providers that a test puts in the place of all others of their services. */
export class Fakes {
  readonly #onChange: (() => void) | undefined;
  #fakes: readonly Fake[] = [];

  constructor(onChange?: () => void) {
    this.#onChange = onChange;
  }

  /** Gives the function that takes them away again. Their instances are disposed with the application. */
  add(...definitions: readonly ProviderDefinition<unknown>[]): () => void {
    if (!definitions.every(isProviderDefinition))
      throw new MortiseError("usage", "a fake is what defineProvider gives");
    const added: readonly Fake[] = definitions.map((definition) => ({ definition }));
    this.#set([...this.#fakes, ...added]);
    return () => this.#set(this.#fakes.filter((fake) => !added.includes(fake)));
  }

  /** Nothing if the service has no fake. */
  bindingOf(consumer: RunningModule, service: string): Binding | undefined {
    const providers = this.#of(service).map((fake) => {
      // A fake has no module of its own, so it lives with the first that asks for it.
      if (!fake.provider || fake.provider.module.scope.isClosed) {
        const provision = { service, id: "fake", priority: 0, properties: {}, path: "", exportName: "" };
        fake.provider = new RunningProvider(consumer, provision, fake.definition);
      }
      return fake.provider;
    });
    return providers.length > 0 ? { providers, passedOver: [] } : undefined;
  }

  /** `min` and `max` don't apply to a service that has a fake. */
  unexcused(countFaults: readonly Diagnostic[]): Diagnostic[] {
    return countFaults.filter(({ target }) => this.#of(target).length === 0);
  }

  #of(service: string | undefined): Fake[] {
    return this.#fakes.filter(({ definition }) => definition.service.id === service);
  }

  #set(fakes: readonly Fake[]): void {
    this.#fakes = fakes;
    this.#onChange?.();
  }
}
