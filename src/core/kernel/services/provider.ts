import type { Provision } from "../../descriptor/index.js";
import { MortiseError } from "../../diagnostics/index.js";
import type { ProviderDefinition, Service } from "../api/service.js";
import { describeThrown, layerClosed } from "../failures.js";
import { exportOf } from "../host.js";
import type { Exports, Host, LoadedFile } from "../host.js";
import { watchSlow, within } from "../lifecycle/deadline.js";
import type { RunningModule } from "../running-module.js";
import { Creation } from "./creation.js";
import type { Request } from "./creation.js";
import { assertMatchesSchema, instantiate } from "./instantiate.js";

/** The shared instance, a fresh one, or only that the provider's file is loaded. */
export type Wanted = "shared" | "fresh" | "code";

/** When to say that a provider's file has not loaded yet. */
const SLOW_LOAD_MS = 10_000;
const STUCK_HINT = "its file may import one that awaits this provider at its top level";

/** One entry of a running module's `provides`. */
export class RunningProvider {
  readonly id: string;
  readonly module: RunningModule;
  readonly provision: Provision;
  readonly #underWay = new Set<Creation>();
  readonly #isFake: boolean;
  #file: LoadedFile | undefined;
  /** The shared instance, as each token's schema has judged it. */
  readonly #verdicts = new WeakMap<Service<unknown>, Promise<unknown>>();
  /** The shared instance, by the tokens that it has been handed out for. */
  readonly #handedOut = new WeakMap<Service<unknown>, unknown>();
  #shared: Creation | undefined;

  constructor(module: RunningModule, provision: Provision, fake?: ProviderDefinition<unknown>) {
    this.id = provision.id;
    this.module = module;
    this.provision = provision;
    this.#isFake = !!fake;
    this.#file = fake && { exports: { [provision.exportName]: fake } };
  }

  /** Whether the shared instance is made or being made. */
  get isInUse(): boolean {
    return !!this.#shared;
  }

  get isBeingMade(): boolean {
    return this.#underWay.size > 0;
  }

  /** An instance as a consumer gets it. Their token brings the schema. */
  async instanceFor<T>(service: Service<T>, wanted: Wanted, consumer: RunningModule, known?: Creation): Promise<T> {
    const instance = await this.obtain(wanted, consumer, known);
    if (service.schema) {
      const judge = (): Promise<unknown> =>
        assertMatchesSchema(service, instance).catch((cause: unknown) => Promise.reject(this.#failure(cause)));
      const verdict = (wanted === "shared" && this.#verdicts.get(service)) || judge();
      if (wanted === "shared") this.#verdicts.set(service, verdict);
      await verdict;
    }
    if (wanted === "shared") this.#handedOut.set(service, instance);
    return instance as T;
  }

  /** The shared instance, if there is nothing to wait for and it is certain that no provider is made from it now. */
  readyFor<T>(service: Service<T>): T | undefined {
    const { host, scope } = this.module;
    return host.context && !scope.isClosed && !Creation.current(host) ? (this.#handedOut.get(service) as T) : undefined;
  }

  /** Rejects with `provider-failed` or `layer-closed`. A failure is not remembered: the next call tries again. */
  async obtain(wanted: Wanted, consumer?: RunningModule, known?: Creation): Promise<unknown> {
    const { host } = this.module;
    const from = Creation.current(host, known);
    const readiness = !from && consumer?.readiness?.();
    const suspects = readiness || host.context ? [] : (consumer?.providers ?? []);
    const request = { consumer, from, waiters: from ? [from] : suspects.flatMap((each) => each.#oldestUnderWay) };
    if (readiness) await readiness;

    this.#assertRunning();
    let instance: unknown;
    try {
      const creation =
        wanted === "shared" ? (this.#shared ??= this.#make(wanted, request)) : this.#make(wanted, request);
      instance = await creation.join(request, wanted === "shared");
    } catch (cause) {
      this.#assertRunning();
      throw this.#failure(cause);
    }
    this.#assertRunning();
    return instance;
  }

  get #oldestUnderWay(): Creation | [] {
    const [oldest] = this.#underWay;
    return oldest ?? [];
  }

  #make(wanted: Wanted, request: Request): Creation {
    const { module, id, provision } = this;
    const isShared = wanted === "shared";
    const creation = new Creation(this, `${id} (${provision.service})`, request, (self) =>
      self.run(isShared, async () => {
        if (module.home.remote && !this.#isFake) return module.home.remote.obtain(this, wanted);
        // A file is shared by all who ask, even for a fresh instance.
        const { exports } = (this.#file = await (this.#file ?? self.run(true, () => this.#load())));
        const exported = namedExport(module.host, exports, provision.exportName);
        if (wanted === "code") return undefined;
        this.#assertRunning();
        const instance = await instantiate(this, exported, isShared, self);
        module.host.publish?.(this);
        return instance;
      }),
    );
    this.#underWay.add(creation);
    void creation.result
      .catch(() => isShared && (this.#shared = undefined))
      .then(() => this.#underWay.delete(creation));
    return creation;
  }

  async #load(): Promise<LoadedFile> {
    const { host } = this.module;
    const loading = watchSlow(host, SLOW_LOAD_MS, this.module.importOwn(this.provision.path), () =>
      host.warn(`warning: ${this.#title} has not loaded yet: ${STUCK_HINT}`),
    );
    return within(host, Infinity, loading, undefined, `it can never load: ${STUCK_HINT}`);
  }

  #assertRunning(): void {
    const { scope, home } = this.module;
    if (scope.isClosed) throw layerClosed(home.name, `its provider ${this.id} of ${this.provision.service} is gone`);
  }

  get #title(): string {
    const { module, provision } = this;
    const place = this.#isFake ? "a fake" : `${module.name}, in ${module.labelOf(provision.path)}`;
    return `the provider ${this.id} of ${provision.service} (${place})`;
  }

  #failure(cause: unknown): MortiseError {
    const message = `${this.#title} failed: ${describeThrown(this.module.host, cause)}`;
    const error = new MortiseError("provider-failed", message, { cause });
    this.module.host.publish?.(this, error);
    return error;
  }
}

function namedExport(host: Host, exports: Exports, name: string): unknown {
  const exported = exportOf(exports, name);
  if (exported) return exported.value;
  throw new MortiseError("missing-export", `the file has no export named ${name}`, {
    hint: host.suggest?.(name, Object.keys(exports)) ?? 'export it, or name another after the "#" in "with"',
  });
}
