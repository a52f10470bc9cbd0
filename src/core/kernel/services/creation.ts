import type { Host } from "../host.js";
import { watchSlow } from "../lifecycle/deadline.js";
import { Lifetime } from "../lifecycle/scope.js";
import type { Scope } from "../lifecycle/scope.js";

/** How long a loop that is only suspected has to last. */
const SUSPICION_MS = 3000;

/** Who asks for an instance. */
export interface Request {
  /** The module. */
  readonly consumer: object | undefined;
  /** The creation whose code asks, where that is known. */
  readonly from: Creation | undefined;
  /** That one or else, in a host without an async context, the consumer's own, any of which may be asking. */
  readonly waiters: readonly Creation[];
}

interface Mark {
  creation: Creation | undefined;
}

/** A provider would wait for itself. */
class CircularNeed extends Error {
  override readonly name = "CircularNeed";
}

/** The creation whose constructor or factory is on the call stack. */
let onStack: Creation | undefined;

/** The making of one instance. It knows what it waits for, so that a loop is an error and not a hang. */
export class Creation {
  readonly result: Promise<unknown>;
  readonly lifetime: Lifetime;
  readonly #host: Host;
  readonly #label: string;
  /** With whether it is certain that this one waits for it. */
  readonly #awaited = new Map<Creation, boolean>();
  /** What the async context holds. It is emptied at the end, or a timer that the provider starts would keep the instance. */
  readonly #mark: Mark = { creation: this };
  /** Both are dropped at the end. */
  #subject: object | undefined;
  #request: Request | undefined;

  /** `subject` is what is being made. Throws if that is needed in order to make it. */
  constructor(
    subject: { readonly module: { readonly host: Host; readonly scope: Scope } },
    label: string,
    request: Request,
    make: (creation: Creation) => Promise<unknown>,
  ) {
    this.#host = subject.module.host;
    this.#label = label;
    this.#subject = subject;
    this.#request = request;
    const chain = [label];
    for (let starter = request.from; starter; starter = starter.#request?.from) {
      chain.unshift(starter.#label);
      if (starter.#subject === subject) throw circle(chain);
    }

    this.lifetime = new Lifetime(subject.module.scope);
    // Not at once: a host may run the provider's file synchronously, and that must find this creation under way.
    this.result = Promise.resolve(this)
      .then(make)
      .finally(() => {
        // Whoever made fresh instances on the way must not keep them.
        for (const waiter of request.waiters) waiter.#awaited.delete(this);
        this.#subject = this.#request = this.#mark.creation = undefined;
        this.#awaited.clear();
      });
  }

  /** The creation whose code is running, as far as the host can tell. `known` is one that the caller has seen running. */
  static current(host: Host, known = onStack): Creation | undefined {
    const creation = host.context ? (host.context.getStore() as Mark | undefined)?.creation : (onStack ?? known);
    return creation && creation.#subject && creation;
  }

  /** Runs `work` as this creation's code. `detached` keeps the async context of whoever asked out of it. */
  run<T>(detached: boolean, work: () => Promise<T>): Promise<T> {
    const { context, detach } = this.#host;
    const run = (): Promise<T> => (context ? context.run(this.#mark, work) : work());
    return detached && detach ? detach(run) : run();
  }

  /** Calls the provider's constructor or factory. */
  call<T>(work: () => T): T {
    const outer = onStack;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    onStack = this;
    try {
      return work();
    } finally {
      onStack = outer;
    }
  }

  /** The result, for one request. Rejects if this creation is waiting for the code that asks. */
  async join({ consumer, from, waiters }: Request, isShared: boolean): Promise<unknown> {
    let { result } = this;
    if (this.#subject) {
      const way = this.#wayTo(from ? waiters : [], true);
      if (way) throw circle([...way, this.#label]);
      for (const waiter of waiters) waiter.#awaited.set(this, !!from || !!waiter.#awaited.get(this));
      if (!this.#host.context && this.#wayTo(waiters, false)) {
        result = watchSlow(this.#host, SUSPICION_MS, result, () => this.#onLastingLoop(waiters, consumer));
      }
    }
    const instance = await result;
    for (const waiter of waiters) if (waiter.#subject) waiter.lifetime.madeFrom(this.lifetime, isShared);
    return instance;
  }

  #onLastingLoop(waiters: readonly Creation[], consumer: object | undefined): void {
    const way = this.#wayTo(waiters, false);
    if (!way) return;
    const error = circle([...way, this.#label]);
    // A module that has asked for it from outside may well be doing so again, while the provider is merely slow.
    if (this.#request?.consumer !== consumer) throw error;
    this.#host.warn(`warning: the provider ${this.#label} is slow, or ${error.message}`);
  }

  #wayTo(goals: readonly Creation[], onlyCertain: boolean, seen = new Set<Creation>()): string[] | undefined {
    if (goals.includes(this)) return [this.#label];
    seen.add(this);
    for (const [next, isCertain] of this.#awaited) {
      const way = (isCertain || !onlyCertain) && !seen.has(next) && next.#wayTo(goals, onlyCertain, seen);
      if (way) return [this.#label, ...way];
    }
    return undefined;
  }
}

function circle(labels: readonly string[]): CircularNeed {
  return new CircularNeed(`it needs itself: ${labels.join(" -> ")}`);
}
