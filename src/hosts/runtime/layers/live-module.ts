import { join } from "node:path";
import { inspect } from "node:util";
import { DESCRIPTOR_FILE } from "../../../core/descriptor/index.js";
import { diagnostic, MortiseError, quoted } from "../../../core/diagnostics/index.js";
import { descriptorOf } from "../../../core/graph/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import { followProviders, layerClosed, RunningModule } from "../../../core/kernel/index.js";
import type { Application, Binding, Exports, Layer, LoadedFile, Subscription } from "../../../core/kernel/index.js";
import { findModuleFile } from "../../../project/discovery/index.js";
import { runningApplications } from "../application/module-of.js";
import { nodeHost } from "../node-host.js";
import type { LiveLayer } from "./live-layer.js";
import { findResource, findResources } from "./resources.js";

/** A resolved module while its layer runs in Node. */
export class LiveModule extends RunningModule<LiveLayer> {
  readonly resolved: ResolvedModule;

  constructor(resolved: ResolvedModule, home: LiveLayer) {
    super(resolved.descriptor, home, nodeHost, home.settings.timeout);
    this.resolved = resolved;
  }

  /**
   * Node evaluates a file only once, so the `moduleOf` at its top outlives the application. When the project is booted
   * again, as in the next test, it speaks for the new application's module.
   */
  override get current(): LiveModule {
    if (this.home.state !== "closed" || this.home.isClosable) return this;
    const successors = runningApplications().map((each) => each.isOpen && each.moduleOwning(this.#anyFile));
    return (successors.find(Boolean) as LiveModule | undefined) ?? this;
  }

  get application(): Application {
    return this.current.home.tree.application;
  }

  get descriptorFile(): string {
    return descriptorOf(this.resolved.reference);
  }

  bindingOf(service: string): Binding {
    return this.home.tree.services.bindingOf(this, service);
  }

  override follow<T>(subscription: Subscription<T>): () => void {
    return followProviders(this, subscription, (watcher) => this.home.tree.watch(watcher));
  }

  onUndeclaredUse(message: string, hint: string): void {
    this.home.tree.policy.uphold(diagnostic("undeclared-use", { message, hint }));
  }

  override ownLayer(layer: Layer): LiveLayer {
    return this.home.tree.own(layer);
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

  async importOwn(path: string): Promise<LoadedFile> {
    const file = this.fileOf(path);
    if (file) return this.home.code.importFile(file);
    throw new MortiseError("missing-file", "there is no such file", {
      hint: `create it, or correct the path in ${this.descriptorFile}`,
    });
  }

  [inspect.custom](): string {
    return `Module ${inspect(this.toJSON())}`;
  }

  /** Imports start from a file, and this one is in every module's root. */
  get #anyFile(): string {
    return join(this.resolved.reference.root, DESCRIPTOR_FILE);
  }
}
