import type { ModuleReference } from "../../../core/descriptor/index.js";
import type { PluginStatus } from "../../../core/kernel/index.js";
import { listPlugins, readPlugin } from "../../../project/discovery/index.js";
import type { LayerTree } from "../layers/layer-tree.js";
import { nodeHost } from "../node-host.js";
import { openPluginFolder } from "./plugin-folder.js";
import type { PluginFolder } from "./plugin-folder.js";

/** The `plugins` layers of the project file. */
export class ConfiguredFolders {
  readonly #tree: LayerTree;

  constructor(tree: LayerTree) {
    this.#tree = tree;
  }

  /** The plugins that are there now. */
  get references(): ModuleReference[] {
    const project = this.#tree.graph.project.reread();
    return this.#tree.graph.pluginLayers
      .flatMap(({ plugins }) => listPlugins(project, plugins!.folder))
      .flatMap((path) => readPlugin(project, path).reference ?? []);
  }

  /** Opens them in order, and enters each in `opened` under its layer's name. */
  async open(opened: Map<string, PluginFolder>): Promise<void> {
    const configured = this.#tree.layers.filter(({ isClosable }) => !isClosable);
    for (const { name, parents: parentNames, lookup, plugins } of this.#tree.graph.pluginLayers) {
      const { watch, isolation, builtins } = plugins!.settings;
      const parents = parentNames.map((parent) => configured.find((layer) => layer.name === parent)!);
      const folder = await openPluginFolder(parents, plugins!.folder, { lookup, watch, isolation, builtins }, name);
      opened.set(name, folder);
      // The program didn't open it, so it may not be listening.
      folder.on("failed", warnOfFailure).events.release();
    }
  }
}

function warnOfFailure({ name, state, error }: PluginStatus): void {
  const fate = state === "active" ? "was not reloaded, and runs on as it was" : "has failed";
  nodeHost.warn(`warning: the plugin ${name} ${fate}:\n${error!.message.replace(/^/gm, "  ")}`);
}
