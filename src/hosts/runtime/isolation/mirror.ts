import { Policy } from "../../hooks/index.js";
import { restoreConfiguration, restoreGraph } from "../../../project/layers/index.js";
import { LiveApplication } from "../application/live-application.js";
import { collectableCode } from "../layers/collectable-code.js";
import { adoptRunningModules } from "../layers/fresh-project.js";
import { LiveLayer } from "../layers/live-layer.js";
import type { RemoteLayer } from "../layers/live-layer.js";
import { pinSources } from "../layers/pinned-sources.js";
import type { Channel } from "./channel.js";
import type { LayerData, ServiceCalls, WorkerSetup } from "./protocol.js";
import { addressOf, proxyFor } from "./proxy.js";

/**
 * The host's application as a worker has it. The graph is the same, so imports are judged and providers ordered as on
 * the host. Only the isolated layer runs here: the providers of all the others are the host's.
 */
export class Mirror {
  readonly #setup: WorkerSetup;
  readonly #host: Channel<ServiceCalls>;
  readonly #application: LiveApplication;
  /** By the host's ids. */
  readonly #layers = new Map<number, LiveLayer>();

  constructor(setup: WorkerSetup, host: Channel<ServiceCalls>) {
    this.#setup = setup;
    this.#host = host;
    const policy = new Policy(setup.rules);
    this.#application = new LiveApplication(restoreGraph(setup.snapshot), { policy, embedded: false });
    for (const [index, id] of setup.configuredIds.entries()) this.#enter(id, this.#application.configured[index]!);
  }

  get isolatedLayer(): LiveLayer {
    return this.#layers.get(this.#setup.isolatedLayer)!;
  }

  /** Makes the closable layers those of `layers`. */
  update(layers: readonly LayerData[]): void {
    const show = layers
      .filter(({ id }) => !this.#layers.has(id))
      .map((data) => this.#enter(data.id, this.#restore(data)));
    const gone = [...this.#layers].filter(
      ([id, { isClosable }]) => isClosable && !layers.some((each) => each.id === id),
    );
    this.#application.tree.expose({ show, hide: gone.map(([, layer]) => layer) });
    for (const [id, layer] of gone) {
      this.#layers.delete(id);
      void layer.shutDown();
    }
  }

  #restore({ id, name, parents: parentIds, modules, settings }: LayerData): LiveLayer {
    const { tree } = this.#application;
    const parents = parentIds.map((parent) => this.#layers.get(parent)!);
    const project = tree.graph.project.reread();
    adoptRunningModules(project, tree, parents, modules);
    for (const reference of modules) project.modules.adopt(reference);

    const configuration = restoreConfiguration(
      modules,
      parents.map((parent) => parent.configuration),
    );
    const runsCode = id <= this.#setup.isolatedLayer;
    const pinned = runsCode && this.#setup.isReplaceable ? pinSources(project, configuration) : undefined;
    return new LiveLayer({
      tree,
      name,
      configuration,
      project,
      settings,
      code: (layer) => collectableCode(layer, pinned),
    });
  }

  #enter(id: number, layer: LiveLayer): LiveLayer {
    this.#layers.set(id, layer);
    if (id !== this.#setup.isolatedLayer) layer.remote = this.#remoteOf(id);
    return layer;
  }

  /** The host starts and stops its layers itself. */
  #remoteOf(id: number): RemoteLayer {
    return {
      start: async () => {},
      stop: async () => [],
      obtain: async (provider, wanted) => {
        const data = await this.#host.call("obtain", addressOf(provider, id), wanted);
        return proxyFor(data, provider.id, this.#host, (_what, call) => call());
      },
    };
  }
}
