import { inspect } from "node:util";
import { listed, MortiseError, quoted } from "../../../core/diagnostics/index.js";
import { Closable, closeAtOnce, moduleNamed } from "../../../core/kernel/index.js";
import type { Application, Plugins, ProviderDefinition } from "../../../core/kernel/index.js";
import { enforce, Policy } from "../../hooks/index.js";
import type { Gate } from "../../hooks/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { publish } from "../events.js";
import { configuredSettings } from "../layers/layer-settings.js";
import { LayerTree } from "../layers/layer-tree.js";
import { LiveLayer } from "../layers/live-layer.js";
import type { LiveModule } from "../layers/live-module.js";
import { nativeCode } from "../layers/module-code.js";
import { publishResolution, rejectFaults } from "../layers/resolution.js";
import { startModules, stopModules } from "../lifecycle/activation.js";
import type { PluginFolder } from "../plugins/index.js";
import { nodeHost, warnOf } from "../node-host.js";
import { serviceChoices } from "./choices.js";
import { addRunning } from "./module-of.js";
import type { RunningApplication } from "./module-of.js";
import { outlastingLateModules, planStart } from "./start-plan.js";
import type { StartPlan } from "./start-plan.js";

interface ApplicationOptions {
  readonly policy: Policy;
  /** It is a part of a program that goes on without it. Otherwise it is the program, and its hooks stay to the end. */
  readonly embedded: boolean;
  readonly fakes?: readonly ProviderDefinition<unknown>[];
  readonly timeout?: number;
}

/** A resolved project while it runs. Making one puts its imports under the access rule; `start` does the rest. */
export class LiveApplication extends Closable implements Application, RunningApplication {
  readonly root: string;
  readonly tree: LayerTree;
  readonly gate: Gate;
  /** The project file's layers of modules, parents first. */
  readonly configured: readonly LiveLayer[];
  readonly #folders = new Map<string, PluginFolder>();
  readonly #release: () => void;
  #plan: StartPlan;

  /** Throws a `ResolutionError` if the graph has errors. */
  constructor(graph: ProjectGraph, { policy, embedded, fakes = [], timeout }: ApplicationOptions) {
    super();
    const { project } = graph;
    const settings = configuredSettings(timeout);
    rejectFaults(project.root, policy, graph.diagnostics);
    this.root = project.root;
    this.tree = new LayerTree({ application: this, graph, policy, choices: serviceChoices(project), fakes });

    const enforcement = enforce(graph, policy, { embedded });
    this.gate = enforcement.gate;
    const code = nativeCode(this.gate);
    this.configured = graph.layers.map(
      ({ name, configuration }) =>
        new LiveLayer({ tree: this.tree, name, configuration, project, settings, code: () => code }),
    );
    this.tree.expose({ show: this.configured });
    this.#plan = { beforePlugins: this.configured.flatMap(({ modules }) => modules), afterPlugins: [] };

    const removeRunning = addRunning(this);
    this.#release = () => {
      if (!embedded) return;
      removeRunning();
      enforcement.release();
    };
  }

  get isOpen(): boolean {
    return !this.hasBegunToClose;
  }

  get layers(): readonly LiveLayer[] {
    return this.tree.layers.filter(({ isExposed }) => isExposed);
  }

  /** Whether closing would do anything that the program could notice. */
  get hasWork(): boolean {
    return this.tree.layers.some(({ remote, modules }) => remote || modules.some(({ scope }) => scope.hasWork));
  }

  module(name: string): LiveModule {
    const layers = [...this.configured.toReversed(), ...this.layers];
    const modules = layers.flatMap((layer) => layer.modules);
    const hint = this.tree.graph.referenceNamed(name)
      ? `nothing that runs requires it: name it with --add, or in the "add" option of boot()`
      : undefined;
    return moduleNamed(nodeHost, modules, name, "the application has", hint);
  }

  plugins(name: string): Plugins {
    const folder = this.#folders.get(name);
    if (folder) return folder;
    const names = this.tree.graph.pluginLayers.map((layer) => layer.name);
    const hint = names.includes(name)
      ? "it opens after the modules that its plugins need: ask for it later"
      : `the plugin folders in mortise.config.json are: ${listed(names.map(quoted)) || "none"}`;
    throw new MortiseError("usage", `no plugin folder named ${quoted(name)} is open`, { hint });
  }

  /** A file that a configured layer has is that layer's, and otherwise the latest's that has it. */
  moduleOwning(file: string): LiveModule | undefined {
    const opened = this.tree.layers.filter(({ isClosable }) => isClosable).reverse();
    for (const layer of [...this.configured, ...opened]) {
      const module = layer.moduleOwning(file);
      if (module) return module;
    }
    return undefined;
  }

  explainUnowned(file: string): MortiseError {
    const { project } = this.tree.graph;
    const owner = project.modules.ownerOf(file);
    const name = owner.kind === "module" ? owner.reference.descriptor.name : undefined;
    const [fact, hint] = name
      ? [`${name} is not among the running modules`, `require it, or start with --add ${name}`]
      : ["it is in none", "move it into a folder that has a module-info.json"];
    return new MortiseError("module-not-found", `${project.label(file)} asks for its module, but ${fact}`, { hint });
  }

  /** Runs the activators and opens the configured plugin folders. If that fails, it closes again. */
  async start(): Promise<void> {
    try {
      for (const layer of this.tree.graph.layers) publishResolution(layer);
      const order = this.tree.services.inStartOrder(this.#plan.beforePlugins);
      const hasFolders = this.tree.graph.pluginLayers.length > 0;
      const folders = hasFolders ? new (await import("../plugins/index.js")).ConfiguredFolders(this.tree) : undefined;
      this.#plan = folders ? planStart(order, folders.references) : { beforePlugins: order, afterPlugins: [] };

      if (!folders) this.#countProviders();
      await startModules(this.#plan.beforePlugins);
      await folders?.open(this.#folders);
      if (folders) this.#countProviders();
      await startModules(this.#plan.afterPlugins);
    } catch (error) {
      warnOf(...(await this.shutDown()));
      throw error;
    }
    for (const { name } of this.configured) publish("lifecycle", { type: "opened", layer: name });
  }

  /** For a process that is exiting, where nothing can be awaited. */
  closeAtOnce(): void {
    const { beforePlugins, afterPlugins } = this.#plan;
    const opened = this.tree.layers.flatMap((layer) => (layer.isClosable ? layer.startedModules : []));
    for (const { scope } of [...beforePlugins, ...afterPlugins, ...opened].reverse()) closeAtOnce(scope);
  }

  [inspect.custom](): string {
    return `Application ${inspect({ root: this.root, layers: this.layers.map(({ name }) => name) })}`;
  }

  #countProviders(): void {
    const faults = this.configured.flatMap((layer) => this.tree.services.countFaults(layer));
    rejectFaults(this.root, this.tree.policy, faults);
  }

  protected override beginToClose(): void {
    for (const layer of this.configured) layer.state = "closing";
  }

  protected override async end(): Promise<Error[]> {
    const { beforePlugins, afterPlugins } = this.#plan;
    const layers = this.configured.toReversed();
    const failures: Error[] = [];

    const outlasting = outlastingLateModules(this.#plan, [...this.#folders.values()]);
    for (const layer of layers) failures.push(...(await layer.shutDownDependents((each) => !outlasting.has(each))));
    failures.push(...(await stopModules(afterPlugins)));
    for (const layer of layers) failures.push(...(await layer.shutDownDependents()));
    failures.push(...(await stopModules(beforePlugins)));

    for (const layer of layers) layer.release();
    this.#release();
    return failures;
  }
}
