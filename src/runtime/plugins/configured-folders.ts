import type { ModuleReference } from "../../descriptor/index.js";
import { listPlugins, readPlugin } from "../../discovery/index.js";
import type { LayerPlan } from "../../discovery/index.js";
import { printWarning } from "../../hooks/index.js";
import type { PluginStatus } from "../api/plugins.js";
import type { LayerTree } from "../layers/layer-tree.js";
import { openPluginFolder } from "./plugin-folder.js";
import type { PluginFolder } from "./plugin-folder.js";

/** The `plugins` layers of the project file. */
export class ConfiguredFolders {
  readonly #tree: LayerTree;
  readonly #plans: readonly LayerPlan[];

  constructor(tree: LayerTree) {
    this.#tree = tree;
    this.#plans = tree.graph.discovery.layers.filter(({ plugins }) => plugins);
  }

  /** The plugins that are there now. */
  get references(): ModuleReference[] {
    const project = this.#tree.graph.project.reread();
    return this.#plans
      .flatMap(({ plugins }) => listPlugins(project, plugins!.folder))
      .flatMap((path) => readPlugin(project, path).reference ?? []);
  }

  /** Opens them in order, and enters each in `opened` under its layer's name. */
  async open(opened: Map<string, PluginFolder>): Promise<void> {
    const configured = this.#tree.layers.filter(({ isClosable }) => !isClosable);
    for (const { name, parents: parentNames, lookup, plugins } of this.#plans) {
      const { watch, isolation, builtins } = plugins!.settings;
      const parents = parentNames.map((parent) => configured.find((layer) => layer.name === parent)!);
      const folder = await openPluginFolder(parents, plugins!.folder, { lookup, watch, isolation, builtins }, name);
      opened.set(name, folder);
      // The program didn't open it, so it may not be listening.
      folder.on("failed", warnOfFailure).releaseEvents();
    }
  }
}

function warnOfFailure({ name, state, error }: PluginStatus): void {
  const fate = state === "active" ? "was not reloaded, and runs on as it was" : "has failed";
  printWarning(`warning: the plugin ${name} ${fate}:\n${error!.message.replace(/^/gm, "  ")}`);
}
