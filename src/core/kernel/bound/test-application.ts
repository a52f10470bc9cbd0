import { didYouMean, ResolutionError } from "../../diagnostics/index.js";
import { withinOf } from "../lifecycle/deadline.js";
import type { Binding, RunningModule } from "../running-module.js";
import { Fakes } from "../services/fakes.js";
import { followProviders } from "../services/subscription.js";
import type { Subscription } from "../services/subscription.js";
import { BoundApplication } from "./application.js";
import type { Bindings, BoundHost } from "./bindings.js";

/** A bound application that takes fakes. It is a class of its own so that a page doesn't carry what only tests need. */
export class TestApplication extends BoundApplication {
  readonly #watchers = new Set<() => void>();
  readonly fakes = new Fakes(() => {
    for (const watcher of [...this.#watchers]) watcher();
  });

  constructor(bindings: Bindings, host: BoundHost) {
    super(bindings, { suggest: didYouMean, within: host.deadline && withinOf(host.deadline), ...host });
  }

  override replacementOf(module: RunningModule, service: string): Binding | undefined {
    return this.fakes.bindingOf(module, service);
  }

  override follow<T>(module: RunningModule, subscription: Subscription<T>): () => void {
    return followProviders(module, subscription, (watcher) => {
      this.#watchers.add(watcher);
      return () => this.#watchers.delete(watcher);
    });
  }

  protected override beforeStart(): void {
    const faults = this.fakes.unexcused(this.bindings.faults ?? []);
    if (faults.length > 0) throw new ResolutionError(faults);
  }
}
