import type { Provision } from "../../../core/descriptor/index.js";
import { didYouMean, MortiseError } from "../../../core/diagnostics/index.js";
import type { Provider } from "../api/loader.js";
import type { ProviderDefinition, Service } from "../api/service.js";
import { publish } from "../events.js";
import { layerClosed, describeThrown } from "../failures.js";
import type { LiveModule } from "../layers/live-module.js";
import { exportOf } from "../layers/module-code.js";
import { Creation } from "./creation.js";
import { assertMatchesSchema, instantiate } from "./instantiate.js";

/** The shared instance, a fresh one, or only that the provider's file is loaded. */
export type Wanted = "shared" | "fresh" | "code";

/** One entry of a running module's `provides`. */
export class LiveProvider {
  readonly id: string;
  readonly module: LiveModule;
  readonly provision: Provision;
  readonly #fake: ProviderDefinition<unknown> | undefined;
  readonly #faces = new WeakMap<Service<unknown>, Provider<unknown>>();
  #shared: Creation | undefined;

  constructor(module: LiveModule, provision: Provision, fake?: ProviderDefinition<unknown>) {
    this.id = provision.id;
    this.module = module;
    this.provision = provision;
    this.#fake = fake;
  }

  get isInUse(): boolean {
    return this.#shared !== undefined;
  }

  /** The provider as consumers get it. Their token brings the schema. */
  faceFor<T>(service: Service<T>): Provider<T> {
    let face = this.#faces.get(service);
    if (!face) this.#faces.set(service, (face = this.#createFace(service)));
    return face as Provider<T>;
  }

  /** Rejects with `provider-failed` or `layer-closed`. A failure is not remembered: the next call tries again. */
  async obtain(wanted: Wanted): Promise<unknown> {
    this.#assertRunning();
    let instance: unknown;
    try {
      instance = await (wanted === "shared" ? this.#sharedCreation() : this.#creation(wanted)).join();
    } catch (cause) {
      this.#assertRunning();
      throw this.#failure(cause);
    }
    this.#assertRunning();
    return instance;
  }

  #createFace(service: Service<unknown>): Provider<unknown> {
    const matching = async (instance: unknown): Promise<unknown> => {
      await assertMatchesSchema(service, instance).catch((cause: unknown) => Promise.reject(this.#failure(cause)));
      return instance;
    };
    const { id, priority, properties } = this.provision;
    let matched: Promise<unknown> | undefined;
    return Object.freeze({
      id,
      module: this.module,
      priority,
      properties,
      get: () =>
        service.schema
          ? this.obtain("shared").then((instance) => (matched ??= matching(instance)))
          : this.obtain("shared"),
      create: () => this.obtain("fresh").then(matching),
    });
  }

  #sharedCreation(): Creation {
    if (!this.#shared) {
      this.#shared = this.#creation("shared");
      this.#shared.result.catch(() => (this.#shared = undefined));
    }
    return this.#shared;
  }

  #creation(wanted: Wanted): Creation {
    return new Creation(this, `${this.id} (${this.provision.service})`, async () => {
      const { remote } = this.module.home;
      if (remote && !this.#fake) return remote.obtain(this, wanted);
      const exported = await this.#loadExport();
      if (wanted === "code") return undefined;
      this.#assertRunning();
      const instance = await instantiate(this, exported.value, wanted === "shared");
      publish("lifecycle", { type: "created", ...this.#subject });
      return instance;
    });
  }

  async #loadExport(): Promise<{ value: unknown }> {
    if (this.#fake) return { value: this.#fake };
    const { path, exportName } = this.provision;
    const exports = await this.module.importOwn(path);
    const exported = exportOf(exports, exportName);
    if (exported) return exported;
    throw new MortiseError("missing-export", `the file has no export named ${exportName}`, {
      hint: didYouMean(exportName, Object.keys(exports)) ?? 'export it, or name another after the "#" in "with"',
    });
  }

  #assertRunning(): void {
    const { scope, home } = this.module;
    if (scope.isClosed) throw layerClosed(home.name, `its provider ${this.id} of ${this.provision.service} is gone`);
  }

  #failure(cause: unknown): MortiseError {
    const { service, path } = this.provision;
    const place = this.#fake ? "a fake" : `${this.module.name}, in ${this.module.labelOf(path)}`;
    const message = `the provider ${this.id} of ${service} (${place}) failed: ${describeThrown(cause)}`;
    const error = new MortiseError("provider-failed", message, { cause });
    publish("lifecycle", { type: "failed", ...this.#subject, error });
    return error;
  }

  get #subject(): { layer: string; module: string; service: string; provider: string } {
    const { home, name } = this.module;
    return { layer: home.name, module: name, service: this.provision.service, provider: this.id };
  }
}
