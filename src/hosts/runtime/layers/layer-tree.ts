import { MortiseError } from "../../../core/diagnostics/index.js";
import type { Configuration, ServiceChoices } from "../../../core/graph/index.js";
import type { Application, Layer, ProviderDefinition } from "../../../core/kernel/index.js";
import type { Policy } from "../../hooks/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { ServiceDirectory } from "./service-directory.js";
import type { LiveLayer } from "./live-layer.js";

interface TreeParts {
  readonly application: Application;
  readonly graph: ProjectGraph;
  readonly policy: Policy;
  readonly choices: ServiceChoices;
  readonly fakes: readonly ProviderDefinition<unknown>[];
}

/** The layers of one application, and what they share. */
export class LayerTree {
  readonly application: Application;
  /** The configured layers, as they were resolved. */
  readonly graph: ProjectGraph;
  readonly policy: Policy;
  readonly services: ServiceDirectory;
  readonly #layers = new Map<Configuration, LiveLayer>();
  readonly #watchers = new Set<() => void>();

  constructor({ application, graph, policy, choices, fakes }: TreeParts) {
    this.application = application;
    this.graph = graph;
    this.policy = policy;
    this.services = new ServiceDirectory(this, choices, fakes);
  }

  /** Every layer that has not closed yet, parents first. */
  get layers(): LiveLayer[] {
    return [...this.#layers.values()];
  }

  layerOf(configuration: Configuration): LiveLayer | undefined {
    return this.#layers.get(configuration);
  }

  /** Checks a layer that the program has handed in. */
  own(layer: Layer): LiveLayer {
    if ((layer as Partial<LiveLayer> | undefined)?.tree === this) return layer as LiveLayer;
    throw new MortiseError("usage", "that is not a layer of this application", {
      hint: "pass a module's layer, or what layer.open() gave",
    });
  }

  add(layer: LiveLayer): void {
    this.#layers.set(layer.configuration, layer);
    this.services.forget();
  }

  remove(layer: LiveLayer): void {
    this.#layers.delete(layer.configuration);
    this.services.forget();
  }

  /** Changes whose providers other layers see. It is one step, so that a swap leaves no gap and no overlap. */
  expose({ show = [], hide = [] }: { show?: readonly LiveLayer[]; hide?: readonly LiveLayer[] }): void {
    if (show.length === 0 && !hide.some(({ isExposed }) => isExposed)) return;
    for (const layer of hide) layer.isExposed = false;
    for (const layer of show) layer.isExposed = true;
    this.services.forget();
    for (const watcher of [...this.#watchers]) if (this.#watchers.has(watcher)) watcher();
  }

  /** Calls `watcher` after each `expose`, until the returned function is called. */
  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => void this.#watchers.delete(watcher);
  }
}
