import { join } from "node:path";
import { inspect } from "node:util";
import { DESCRIPTOR_FILE } from "../../../core/descriptor/index.js";
import type { ModuleDescriptor, Properties } from "../../../core/descriptor/index.js";
import { diagnostic, didYouMean, MortiseError, quoted } from "../../../core/diagnostics/index.js";
import { findModuleFile } from "../../../project/discovery/index.js";
import { descriptorOf } from "../../../core/graph/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { Application } from "../api/application.js";
import type { Layer } from "../api/layer.js";
import type { LoadOptions, ServiceLoader } from "../api/loader.js";
import type { Context, Module } from "../api/module.js";
import { assertService } from "../api/service.js";
import type { Service } from "../api/service.js";
import { runningApplications } from "../application/module-of.js";
import { layerClosed } from "../failures.js";
import { Scope } from "../lifecycle/scope.js";
import type { Cleanup } from "../lifecycle/scope.js";
import { LiveLoader } from "../services/live-loader.js";
import { LiveProvider } from "../services/live-provider.js";
import type { LiveLayer } from "./live-layer.js";
import type { Exports } from "./module-code.js";
import { findResource, findResources } from "./resources.js";

/** A resolved module while its layer runs. */
export class LiveModule implements Module {
  readonly name: string;
  readonly version: string | undefined;
  readonly descriptor: ModuleDescriptor;
  readonly resolved: ResolvedModule;
  readonly home: LiveLayer;
  readonly scope: Scope;
  /** In the order of `descriptor.provides`. */
  readonly providers: readonly LiveProvider[];

  constructor(resolved: ResolvedModule, home: LiveLayer) {
    this.name = resolved.name;
    this.version = resolved.version;
    this.descriptor = resolved.descriptor;
    this.resolved = resolved;
    this.home = home;
    this.scope = new Scope(resolved.name, home.settings.timeout);
    this.providers = resolved.descriptor.provides.map((provision) => new LiveProvider(this, provision));
  }

  /**
   * Node evaluates a file only once, so the `moduleOf` at its top outlives the application. When the project is booted
   * again, as in the next test, it speaks for the new application's module.
   */
  get current(): LiveModule {
    if (this.home.state !== "closed" || this.home.isClosable) return this;
    const successors = runningApplications().map((each) => each.isOpen && each.moduleOwning(this.#anyFile));
    return (successors.find(Boolean) as LiveModule | undefined) ?? this;
  }

  get layer(): Layer {
    return this.current.home;
  }

  get application(): Application {
    return this.current.home.tree.application;
  }

  get properties(): Properties {
    return this.current.descriptor.properties;
  }

  load<T>(service: Service<T>, options: LoadOptions = {}): ServiceLoader<T> {
    assertService(service, "load");
    const { home, descriptor, resolved } = this.current;
    if (home.state === "closed") throw layerClosed(home.name, `${this.name} can't load ${service.id}`);
    if (!descriptor.uses.some((use) => use.service === service.id)) {
      const used = descriptor.uses.map((use) => use.service);
      const remedy = `add ${quoted(service.id)} to uses in ${descriptorOf(resolved.reference)}`;
      home.tree.policy.uphold(
        diagnostic("undeclared-use", {
          message: `${this.name} loads ${service.id}, which is not among its uses`,
          hint: [didYouMean(service.id, used), remedy].filter(Boolean).join(" If not, "),
        }),
      );
    }
    return new LiveLoader(this, service, options.from && home.tree.own(options.from));
  }

  async import<Imported = Exports>(specifier: string): Promise<Imported> {
    const { home } = this.current;
    if (home.state === "closed") throw layerClosed(home.name, `${this.name} can't import ${quoted(specifier)}`);
    if (home.remote) {
      throw new MortiseError("usage", `${this.name} runs on another thread, so it can't import anything for this one`, {
        hint: "reach it through a service",
      });
    }
    return (await home.code.importFrom(specifier, this.#anyFile)) as Imported;
  }

  resource(name: string): URL | undefined {
    const { home, resolved } = this.current;
    return findResource(home.project, resolved, name);
  }

  resources(glob: string): URL[] {
    const { home, resolved } = this.current;
    return findResources(home.project, resolved, glob);
  }

  /** The real file that a path of the descriptor stands for. */
  fileOf(path: string): string | undefined {
    return findModuleFile(this.home.project.tree, this.resolved.reference, path);
  }

  /** A path of the descriptor as users know it, which for a tarball is not where it lies. */
  labelOf(path: string): string {
    const { root, file = "" } = this.resolved.reference;
    const inside = this.fileOf(path)?.slice(root.length + 1) ?? path.slice(2);
    return file.replace(/[^/]*$/, () => inside.replaceAll("\\", "/"));
  }

  async importOwn(path: string): Promise<Exports> {
    const file = this.fileOf(path);
    if (file) return this.home.code.importFile(file);
    throw new MortiseError("missing-file", "there is no such file", {
      hint: `create it, or correct the path in ${descriptorOf(this.resolved.reference)}`,
    });
  }

  contextWith(properties: Properties, defer: (cleanup: Cleanup) => void): Context {
    const { scope } = this;
    return {
      module: this,
      properties,
      get signal() {
        return scope.signal;
      },
      onClose: (action) => defer({ what: "an onClose callback", action }),
    };
  }

  toJSON(): object {
    return { name: this.name, version: this.version, layer: this.home.name };
  }

  [inspect.custom](): string {
    return `Module ${inspect(this.toJSON())}`;
  }

  /** Imports start from a file, and this one is in every module's root. */
  get #anyFile(): string {
    return join(this.resolved.reference.root, DESCRIPTOR_FILE);
  }
}
