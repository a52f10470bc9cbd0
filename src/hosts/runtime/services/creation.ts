import { AsyncLocalStorage } from "node:async_hooks";

/** The creation whose code is running, through every `await` of it. */
const running = new AsyncLocalStorage<Creation>();
let underWay = 0;

/** A provider would wait for itself. */
class CircularNeed extends Error {
  override readonly name = "CircularNeed";
}

/** The making of one instance. It knows what it waits for, so that a loop is an error and not a hang. */
export class Creation {
  readonly result: Promise<unknown>;
  readonly #label: string;
  readonly #awaited = new Set<Creation>();
  /** Both are dropped at the end: a timer that the provider has started keeps this object for as long as it runs. */
  #subject: object | undefined;
  #starter: Creation | undefined;

  /** `subject` is what is being made. Throws if that is needed in order to make it. */
  constructor(subject: object, label: string, make: () => Promise<unknown>) {
    this.#label = label;
    this.#subject = subject;
    this.#starter = Creation.#current();
    const chain = [label];
    for (let starter = this.#starter; starter; starter = starter.#starter) {
      chain.unshift(starter.#label);
      if (starter.#subject === subject) throw circle(chain);
    }

    underWay++;
    this.result = running.run(this, make).finally(() => {
      this.#subject = this.#starter = undefined;
      this.#awaited.clear();
      // While it is on, older releases of Node slow every promise down.
      if (--underWay === 0) running.disable();
    });
  }

  /** The result, for the code that is running now. Throws if this creation is waiting for that code. */
  join(): Promise<unknown> {
    const waiter = this.#subject && Creation.#current();
    if (waiter) {
      const way = this.#wayTo(waiter);
      if (way) throw circle([...way, this.#label]);
      waiter.#awaited.add(this);
    }
    return this.result;
  }

  static #current(): Creation | undefined {
    const creation = running.getStore();
    return creation && creation.#subject ? creation : undefined;
  }

  #wayTo(goal: Creation): string[] | undefined {
    if (this === goal) return [this.#label];
    for (const next of this.#awaited) {
      const way = next.#wayTo(goal);
      if (way) return [this.#label, ...way];
    }
    return undefined;
  }
}

function circle(labels: readonly string[]): CircularNeed {
  return new CircularNeed(`it needs itself: ${labels.join(" -> ")}`);
}
