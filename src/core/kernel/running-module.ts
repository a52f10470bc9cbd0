import type { ModuleDescriptor, Properties } from "../descriptor/index.js";
import { MortiseError, quoted } from "../diagnostics/index.js";
import type { Application } from "./api/application.js";
import type { Layer } from "./api/layer.js";
import type { LoadOptions, ServiceLoader } from "./api/loader.js";
import type { Context, Module } from "./api/module.js";
import { assertService } from "./api/service.js";
import type { Service } from "./api/service.js";
import { layerClosed } from "./failures.js";
import type { Exports, Host, LoadedFile } from "./host.js";
import { Scope } from "./lifecycle/scope.js";
import type { Lifetime } from "./lifecycle/scope.js";
import { Loader } from "./services/loader.js";
import { RunningProvider } from "./services/provider.js";
import type { Wanted } from "./services/provider.js";
import type { Subscription } from "./services/subscription.js";

/** A layer, with what the kernel needs to know of it. */
export interface LayerState extends Layer {
  readonly state: "open" | "closing" | "closed";
  /** Whether it closes because its thread has died. */
  readonly hasCrashed?: boolean;
  /** Set if its code runs on another thread. */
  readonly remote?: { obtain(provider: RunningProvider, wanted: Wanted): Promise<unknown> };
}

/** One module's view of one service. */
export interface Binding {
  /** In binding order. */
  readonly providers: readonly RunningProvider[];
  /** Why the others are not among them. */
  readonly passedOver: readonly string[];
}

/** A module while it runs. A host's subclass says where its files are and which providers it sees. */
export abstract class RunningModule<Home extends LayerState = LayerState> implements Module {
  readonly name: string;
  readonly version: string | undefined;
  readonly descriptor: ModuleDescriptor;
  readonly home: Home;
  readonly host: Host;
  /** The milliseconds that its activator has to start, and each step of stopping to end. */
  readonly timeout: number;
  readonly scope: Scope = new Scope(this);
  /** In the order of `descriptor.provides`. */
  readonly providers: readonly RunningProvider[];

  constructor(descriptor: ModuleDescriptor, home: Home, host: Host, timeout: number) {
    this.name = descriptor.name;
    this.version = descriptor.version;
    this.descriptor = descriptor;
    this.home = home;
    this.host = host;
    this.timeout = timeout;
    this.providers = descriptor.provides.map((provision) => new RunningProvider(this, provision));
  }

  abstract readonly application: Application;
  abstract import<Imported = Exports>(specifier: string): Promise<Imported>;
  abstract resource(name: string): URL | undefined;
  abstract resources(glob: string): URL[];

  /** Where a hint sends the reader to edit the descriptor. */
  abstract readonly descriptorFile: string;
  /** A path of the descriptor as users know it. */
  abstract labelOf(path: string): string;
  /** Loads the file that a path of the descriptor stands for. */
  abstract importOwn(path: string): Promise<LoadedFile>;
  abstract bindingOf(service: string): Binding;
  /** Throws, warns or does nothing, as the project's rules have it. */
  abstract onUndeclaredUse(message: string, hint: string): void;
  /** For a host whose bindings can change. Gives the function that ends the subscription. */
  follow?<T>(subscription: Subscription<T>): (() => void) | undefined;
  /** What its requests for instances have to wait for, if anything. */
  readiness?(): Promise<void> | undefined;

  /** The module that this one speaks for. A host may pass a closed application's modules on to the next. */
  get current(): RunningModule<Home> {
    return this;
  }

  get layer(): Layer {
    return this.current.home;
  }

  get properties(): Properties {
    return this.current.descriptor.properties;
  }

  load<T>(service: Service<T>, { from }: LoadOptions = {}): ServiceLoader<T> {
    assertService(service, "load");
    const { current, name } = this;
    if (current.home.state === "closed") throw layerClosed(current.home.name, `${name} can't load ${service.id}`);
    const used = current.descriptor.uses.map((use) => use.service);
    if (!used.includes(service.id)) {
      const remedy = `add ${quoted(service.id)} to uses in ${current.descriptorFile}`;
      const nearest = this.host.suggest?.(service.id, used);
      const message = `${name} loads ${service.id}, which is not among its uses`;
      current.onUndeclaredUse(message, nearest ? `${nearest} If not, ${remedy}` : remedy);
    }
    return new Loader(this, service, from && (current.ownLayer?.(from) ?? (from as LayerState)));
  }

  /** Checks a layer that the program has handed in. */
  ownLayer?(layer: Layer): Home;

  /** For its activator or, with a `lifetime`, for an instance of one of its providers. */
  contextWith(properties: Properties, lifetime?: Lifetime): Context {
    const { scope } = this;
    return {
      module: this,
      properties,
      get signal() {
        return scope.signal;
      },
      onClose: (action) => scope.defer({ what: "an onClose callback", action, lifetime }),
    };
  }

  toJSON(): object {
    return { name: this.name, version: this.version, layer: this.home.name };
  }
}

/** The first of that name. `absence` reads on with " no module …". */
export function moduleNamed<Found extends Module>(
  host: Host,
  modules: readonly Found[],
  name: string,
  absence: string,
  hint?: string,
): Found {
  const module = modules.find((each) => each.name === name);
  if (module) return module;
  const names = modules.map((each) => each.name);
  throw new MortiseError("module-not-found", `${absence} no module ${name}`, {
    hint: hint ?? host.suggest?.(name, names),
  });
}
