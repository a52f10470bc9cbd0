import type { ModuleReference } from "../../core/descriptor/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import type { Discovery, LayerPlan, PluginSource, Project } from "../discovery/index.js";
import { Constraints, providerCountFaults, ServiceIndex } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import type { ResolvedLayer } from "./resolve-layer.js";

/** A project with its configured layers resolved, as far as they can be. */
export class ProjectGraph {
  readonly project: Project;
  readonly discovery: Discovery;
  /** Parents first. A plugin's layer is named "<folder's layer>/<plugin>". */
  readonly layers: readonly ResolvedLayer[];
  readonly plugins: readonly PluginSource[];
  readonly modules: readonly ResolvedModule[];
  readonly services: ServiceIndex;
  /** As found: without positions, before `rules`, and without `providerCountFaults`. */
  readonly diagnostics: readonly Diagnostic[];

  readonly #byRoot = new Map<string, ResolvedModule>();
  readonly #byName = new Map<string, ModuleReference>();
  #unlayeredByName: ReadonlyMap<string, ModuleReference> | undefined;

  constructor(parts: Pick<ProjectGraph, "project" | "discovery" | "layers" | "plugins" | "diagnostics">) {
    this.project = parts.project;
    this.discovery = parts.discovery;
    this.layers = parts.layers;
    this.plugins = parts.plugins;
    this.diagnostics = parts.diagnostics;
    this.modules = this.layers.flatMap(({ configuration }) => configuration.modules);
    this.services = new ServiceIndex(this.modules, (service) => this.project.choicesFor(service));
    for (const reference of this.discovery.layers.flatMap(({ modules }) => modules)) {
      this.#byName.set(reference.descriptor.name, reference);
    }
    for (const module of this.modules) {
      if (!this.#byRoot.has(module.reference.root)) this.#byRoot.set(module.reference.root, module);
      this.#byName.set(module.name, module.reference);
    }
  }

  get constraints(): Constraints {
    return Constraints.of(this.project.settings);
  }

  /** The export conditions that it was resolved under. Absent where all hold. */
  get conditions(): readonly string[] | undefined {
    return this.layers[0]?.configuration.conditions;
  }

  /** The `plugins` layers of the project file. */
  get pluginLayers(): LayerPlan[] {
    return this.discovery.layers.filter(({ plugins }) => plugins);
  }

  /** The resolved module in the folder of `reference`: the highest, if several layers have it. */
  moduleAt({ root }: ModuleReference): ResolvedModule | undefined {
    return this.#byRoot.get(root);
  }

  /** The project's module of that name, resolved or not: the deepest, if several layers have one. */
  referenceNamed(name: string): ModuleReference | undefined {
    this.#unlayeredByName ??= new Map(
      this.discovery.unlayered
        .map((root) => this.project.modules.at(root))
        .map((reference) => [reference.descriptor.name, reference]),
    );
    return this.#byName.get(name) ?? this.#unlayeredByName.get(name);
  }

  layerOf(module: ResolvedModule): ResolvedLayer {
    return this.layers.find(({ configuration }) => configuration === module.configuration)!;
  }

  /** The configured plugin folder that the layer of this name is a plugin of. */
  pluginFolderOf(layer: string): LayerPlan | undefined {
    const { layers } = this.discovery;
    if (layers.some(({ name }) => name === layer)) return undefined;
    return layers.find(({ name, plugins }) => plugins && layer.startsWith(`${name}/`));
  }

  /** The `builtins` of the plugin folder that the module is in. */
  builtinCapOf(module: ResolvedModule): readonly string[] | undefined {
    return this.plugins.length > 0
      ? this.pluginFolderOf(this.layerOf(module).name)?.plugins?.settings.builtins
      : undefined;
  }

  /** Apart from `diagnostics`, because a running application opens its plugins before it counts providers. */
  providerCountFaults(): Diagnostic[] {
    return providerCountFaults(this.modules, this.services);
  }
}
