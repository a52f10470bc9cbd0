import { MortiseError } from "../../diagnostics/index.js";
import type { Application } from "../api/application.js";
import { warnOf } from "../failures.js";
import type { Exports, LoadedFile } from "../host.js";
import { startModules, stopModules } from "../lifecycle/activation.js";
import { Closable } from "../lifecycle/closable.js";
import { watchSlow } from "../lifecycle/deadline.js";
import { moduleNamed, RunningModule } from "../running-module.js";
import type { Binding, LayerState } from "../running-module.js";
import type { Subscription } from "../services/subscription.js";
import type { Bindings, BoundHost, BoundModuleData } from "./bindings.js";

/** How long an activator may take before it is suspected of waiting for a request that is waiting for it. */
const SLOW_START_MS = 3000;

/** An application whose graph was resolved ahead of time, as in a bundle. No layer comes or goes. */
export class BoundApplication extends Closable implements Application {
  readonly root: string;
  readonly layers: readonly BoundLayer[];
  /** In the order of `Bindings.modules`. */
  readonly modules: readonly BoundModule[];
  readonly bindings: Bindings;
  readonly host: BoundHost;
  state: LayerState["state"] = "open";
  #started: Promise<void> | undefined;
  /** The place of the module that is starting. */
  #turn = -1;

  constructor(bindings: Bindings, host: BoundHost) {
    super();
    this.root = bindings.root;
    this.bindings = bindings;
    this.host = host;
    const layers: BoundLayer[] = (this.layers = []);
    for (const { name, parents } of bindings.layers) {
      const above = parents.map((place) => layers[place]!);
      layers.push(new BoundLayer(this, name, above));
    }
    this.modules = bindings.modules.map((data) => new BoundModule(this, data));
  }

  get isOpen(): boolean {
    return this.state === "open";
  }

  module(name: string): BoundModule {
    const modules = [...this.layers].reverse().flatMap((layer) => layer.modules);
    return moduleNamed(this.host, modules, name, "the application has");
  }

  plugins(): never {
    throw needsNode("application.plugins");
  }

  /** Runs the activators, once. If that fails, it closes again. */
  start(): Promise<void> {
    // Not at once: what the caller's own code asks for next has to be held too.
    return (this.#started ??= Promise.resolve().then(async () => {
      try {
        this.beforeStart?.();
        for (const module of this.modules) {
          this.#turn++;
          if (module.descriptor.activator) await startModules([module]);
        }
        this.#turn++;
      } catch (error) {
        warnOf(this.host, await this.shutDown());
        throw error;
      }
    }));
  }

  /**
   * Without top-level await the program's code runs while the activators do, so its requests wait for the start. Those
   * that an activator may be waiting for can't: they come from modules whose turn has come, or whose providers run.
   */
  readinessOf(module: BoundModule): Promise<void> | undefined {
    const place = this.modules.indexOf(module);
    if (place <= this.#turn || module.providers.some((each) => each.isInUse || each.isBeingMade)) return undefined;
    return new Promise((resolve, reject) => {
      // An activator may await a promise that a module before it made early on.
      const wait = (): Promise<void> =>
        watchSlow(this.host, SLOW_START_MS, this.start(), () => (place < this.#turn ? resolve() : void wait())).then(
          resolve,
          reject,
        );
      void wait();
    });
  }

  /** What a module sees of a service in the place of its bindings. */
  replacementOf?(module: RunningModule, service: string): Binding | undefined;
  follow?<T>(module: RunningModule, subscription: Subscription<T>): () => void;
  protected beforeStart?(): void;

  protected override beginToClose(): void {
    this.state = "closing";
  }

  protected override async end(): Promise<Error[]> {
    const failures = await stopModules(this.modules);
    this.state = "closed";
    return failures;
  }
}

class BoundLayer implements LayerState {
  readonly name: string;
  readonly parents: readonly BoundLayer[];
  readonly #application: BoundApplication;

  constructor(application: BoundApplication, name: string, parents: readonly BoundLayer[]) {
    this.#application = application;
    this.name = name;
    this.parents = parents;
  }

  get state(): LayerState["state"] {
    return this.#application.state;
  }

  get isOpen(): boolean {
    return this.#application.isOpen;
  }

  get modules(): BoundModule[] {
    return this.#application.modules.filter(({ home }) => home === this).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  get configuration(): never {
    throw needsNode("layer.configuration");
  }

  module(name: string): BoundModule {
    const modulesFrom = (layer: BoundLayer): BoundModule[] => [...layer.modules, ...layer.parents.flatMap(modulesFrom)];
    return moduleNamed(
      this.#application.host,
      modulesFrom(this),
      name,
      `the layer ${this.name} and its ancestors have`,
    );
  }

  async open(): Promise<never> {
    throw needsNode("layer.open");
  }

  async openPlugins(): Promise<never> {
    throw needsNode("layer.openPlugins");
  }

  async close(): Promise<never> {
    throw needsNode("layer.close");
  }

  [Symbol.asyncDispose](): Promise<never> {
    return this.close();
  }
}

class BoundModule extends RunningModule<BoundLayer> {
  readonly #application: BoundApplication;
  readonly descriptorFile: string;
  readonly #data: BoundModuleData;
  readonly #warned = new Set<string>();

  constructor(application: BoundApplication, data: BoundModuleData) {
    super(data.descriptor, application.layers[data.layer]!, application.host, application.bindings.timeout ?? Infinity);
    this.#application = application;
    this.descriptorFile = data.descriptorFile;
    this.#data = data;
  }

  override get current(): BoundModule {
    const { state, host } = this.#application;
    return (state === "closed" && (host.successor?.(this.#data) as BoundModule | undefined)) || this;
  }

  get application(): BoundApplication {
    return this.current.#application;
  }

  async import<Imported = Exports>(specifier: string): Promise<Imported> {
    const { host } = this.application;
    if (!host.import) throw needsNode("module.import");
    return host.import(this.#data, specifier) as Imported;
  }

  resource(name: string): URL | undefined {
    return this.application.host.resource(this.#data, name);
  }

  resources(glob: string): URL[] {
    return this.application.host.resources(this.#data, glob);
  }

  labelOf(path: string): string {
    return this.#data.files[path]!.label;
  }

  async importOwn(path: string): Promise<LoadedFile> {
    return this.#data.files[path]!.load();
  }

  bindingOf(service: string): Binding {
    const { application } = this;
    const { providers = [], passedOver = [] } = this.#data.services[service] ?? {};
    return (
      application.replacementOf?.(this, service) ?? {
        providers: providers.map(([module, provision]) => application.modules[module]!.providers[provision]!),
        passedOver,
      }
    );
  }

  onUndeclaredUse(message: string, hint: string): void {
    const { undeclaredUse = "error" } = this.application.bindings;
    const error = new MortiseError("undeclared-use", message, { hint });
    if (undeclaredUse === "error") throw error;
    if (undeclaredUse === "warn" && !this.#warned.has(message)) warnOf(this.host, [error]);
    this.#warned.add(message);
  }

  override follow<T>(subscription: Subscription<T>): (() => void) | undefined {
    return this.application.follow?.(this, subscription);
  }

  override readiness(): Promise<void> | undefined {
    return this.application.readinessOf(this.current);
  }
}

function needsNode(what: string): MortiseError {
  return new MortiseError("usage", `${what} needs Node's runtime, which a bundle doesn't have`, {
    hint: "start the program with `mortise run`",
  });
}
