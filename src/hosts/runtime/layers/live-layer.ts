import { inspect } from "node:util";
import type { Project } from "../../../project/discovery/index.js";
import { MortiseError } from "../../../core/diagnostics/index.js";
import type { Configuration } from "../../../core/graph/index.js";
import { Closable, layerClosed, moduleNamed } from "../../../core/kernel/index.js";
import type {
  Layer,
  LayerState,
  OpenOptions,
  PluginOptions,
  Plugins,
  RunningProvider,
  Wanted,
} from "../../../core/kernel/index.js";
import { publish } from "../events.js";
import { startModules, stopModules } from "../lifecycle/activation.js";
import { nodeHost, warnOf } from "../node-host.js";
import type { LayerSettings } from "./layer-settings.js";
import type { LayerTree } from "./layer-tree.js";
import { LiveModule } from "./live-module.js";
import type { ModuleCode } from "./module-code.js";

/** Another thread, where a layer's code runs. */
export interface RemoteLayer {
  start(): Promise<void>;
  /** Never rejects: it gives the failures. */
  stop(): Promise<Error[]>;
  /** An object whose methods call those of the instance over there. */
  obtain(provider: RunningProvider, wanted: Wanted): Promise<unknown>;
}

interface LayerParts {
  readonly tree: LayerTree;
  readonly name: string;
  readonly configuration: Configuration;
  /** The files as they were when it was resolved. */
  readonly project: Project;
  readonly settings: LayerSettings;
  readonly code: (layer: LiveLayer) => ModuleCode;
}

let layerCount = 0;

/** A resolved layer while it runs. */
export class LiveLayer extends Closable implements LayerState {
  readonly id = ++layerCount;
  readonly tree: LayerTree;
  readonly name: string;
  readonly configuration: Configuration;
  readonly project: Project;
  readonly settings: LayerSettings;
  readonly parents: readonly LiveLayer[];
  /** Itself and its ancestors, in the order in which they are searched. */
  readonly lineage: readonly LiveLayer[];
  readonly modules: readonly LiveModule[];
  readonly code: ModuleCode;
  /** Its child layers and plugin folders, oldest first. They end before it. */
  readonly dependents = new Set<Closable>();
  state: "open" | "closing" | "closed" = "open";
  /** Whether the layers above see its providers: not while it starts, nor once it is closing or replaced. */
  isExposed = false;
  /** Whether it closes because its thread has died. */
  hasCrashed = false;
  /** Set if its code runs on another thread. */
  remote: RemoteLayer | undefined;
  /** Hears at once that it is closing, with the reason if it crashed. */
  onClosing: ((crash: Error | undefined) => void) | undefined;

  readonly #byRoot: ReadonlyMap<string, LiveModule>;
  #startOrder: readonly LiveModule[] | undefined;

  constructor({ tree, name, configuration, project, settings, code }: LayerParts) {
    super();
    this.tree = tree;
    this.name = name;
    this.configuration = configuration;
    this.project = project;
    this.settings = settings;
    this.parents = configuration.parents.map((parent) => tree.layerOf(parent)!);
    this.lineage = [this, ...configuration.ancestors.map((ancestor) => tree.layerOf(ancestor)!)];
    this.modules = configuration.modules.map((module) => new LiveModule(module, this));
    this.#byRoot = new Map(this.modules.map((module) => [module.resolved.reference.root, module]));
    this.code = code(this);
    tree.add(this);
    if (this.isClosable) for (const parent of this.parents) parent.dependents.add(this);
  }

  get isOpen(): boolean {
    return this.state === "open";
  }

  /** The configured layers are not: they start and stop as one, with the application. */
  get isClosable(): boolean {
    return this.code.evaluator !== undefined;
  }

  isAtOrBelow({ configuration }: LiveLayer): boolean {
    return this.configuration === configuration || this.configuration.ancestors.includes(configuration);
  }

  module(name: string): LiveModule {
    const modules = this.lineage.flatMap((layer) => layer.modules);
    return moduleNamed(nodeHost, modules, name, `the layer ${this.name} and its ancestors have`);
  }

  /** The module in the folder `root`, here or in an ancestor. */
  moduleAt(root: string): LiveModule | undefined {
    return this.#byRoot.get(root) ?? this.lineage.map((layer) => layer.#byRoot.get(root)).find(Boolean);
  }

  moduleOwning(file: string): LiveModule | undefined {
    const owner = this.project.modules.ownerOf(file);
    return owner.kind === "module" ? this.moduleAt(owner.reference.root) : undefined;
  }

  async open(options: OpenOptions): Promise<Layer> {
    const { openLayer } = await import("../plugins/index.js");
    return openLayer(this, options);
  }

  async openPlugins(folder: string | URL, options: PluginOptions = {}): Promise<Plugins> {
    const { openPluginFolder } = await import("../plugins/index.js");
    return openPluginFolder([this], folder, options);
  }

  assertOpen(consequence: string): void {
    if (!this.isOpen) throw layerClosed(this.name, consequence);
  }

  /** Starts a closable layer. If that fails, what had started is stopped, and the layer is closed. */
  async start(): Promise<void> {
    try {
      await (this.remote
        ? this.remote.start()
        : startModules((this.#startOrder = this.tree.services.inStartOrder(this.modules))));
      this.assertOpen("it is not started");
    } catch (error) {
      warnOf(...(await this.shutDown()));
      throw error;
    }
  }

  override async close(): Promise<void> {
    if (!this.isClosable) {
      const message = `the layer ${this.name} is one of the project's own, so it can't be closed alone`;
      throw new MortiseError("usage", message, { hint: "close the application" });
    }
    await super.close();
  }

  /** Ends its dependents, latest first, or only some of them. */
  async shutDownDependents(chosen: (dependent: Closable) => boolean = () => true): Promise<Error[]> {
    const failures: Error[] = [];
    for (const dependent of [...this.dependents].filter(chosen).reverse())
      failures.push(...(await dependent.shutDown()));
    return failures;
  }

  /** Its modules in the order in which they were started. */
  get startedModules(): readonly LiveModule[] {
    return this.#startOrder ?? this.modules;
  }

  /** The last step of closing: from here on, nothing of the application refers to the layer. */
  release(): void {
    this.state = "closed";
    this.isExposed = false;
    this.onClosing = undefined;
    this.code.close();
    this.tree.remove(this);
    for (const parent of this.parents) parent.dependents.delete(this);
    publish("lifecycle", { type: "closed", layer: this.name });
  }

  toJSON(): object {
    return { name: this.name, modules: this.modules.map(({ name }) => name), isOpen: this.isOpen };
  }

  [inspect.custom](): string {
    return `Layer ${inspect(this.toJSON())}`;
  }

  protected override beginToClose(crash: Error | undefined): void {
    this.state = "closing";
    this.hasCrashed = crash !== undefined;
    this.tree.expose({ hide: this.tree.layers.filter((layer) => layer.isAtOrBelow(this)) });
    this.onClosing?.(crash);
  }

  protected override async end(): Promise<Error[]> {
    const failures = await this.shutDownDependents();
    failures.push(...((await this.remote?.stop()) ?? []), ...(await stopModules(this.startedModules)));
    this.release();
    return failures;
  }
}
