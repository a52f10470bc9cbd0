import { Worker } from "node:worker_threads";
import { MortiseError } from "../../../core/diagnostics/index.js";
import { layerClosed } from "../../../core/kernel/index.js";
import type { LifecycleEvent, RunningProvider, Wanted } from "../../../core/kernel/index.js";
import { snapshotOf } from "../../../project/layers/index.js";
import { publish } from "../events.js";
import type { Events } from "../events.js";
import type { LiveLayer, RemoteLayer } from "../layers/live-layer.js";
import { endsWithin } from "../lifecycle/deadline.js";
import { describeThrown, warnOf } from "../node-host.js";
import { Channel } from "./channel.js";
import { OUT_OF_MEMORY, resourceLimitsFor, watchWorkerHeap } from "./memory.js";
import type { HostCalls, LayerData, WorkerCalls, WorkerSetup } from "./protocol.js";
import { serveInstances } from "./served-instances.js";
import { addressOf, proxyFor } from "./proxy.js";
import { unpackError } from "./wire.js";

/**
 * How long a worker that is over its time has to show that it still listens. In rounds, so that a pause of the whole
 * process, as in a throttled container, costs it only one.
 */
const PING = { rounds: 20, roundMs: 50 };
/** For the thread to come up, before any of the layer's code has run. */
const BOOT_MS = 60_000;

/**
 * A script, because a thread inherits Node's flags and some of them, like --input-type, refuse a file. For a script Node
 * makes globals of CommonJS's variables, by which ES modules would take themselves for CommonJS.
 * https://github.com/nodejs/node/blob/main/lib/internal/main/worker_thread.js
 */
const ENTRY_SCRIPT = `for (const name of ["require", "module", "exports", "__filename", "__dirname"]) delete globalThis[name];
import(${JSON.stringify(new URL("./worker.js", import.meta.url))});`;

/** The host's end of a layer that runs in a worker thread. */
export class LayerWorker implements RemoteLayer {
  readonly #layer: LiveLayer;
  readonly #worker: Worker;
  readonly #channel: Channel<WorkerCalls>;
  readonly #pending = new Set<Promise<unknown>>();
  readonly #unwatch: () => void;
  #unwatchHeap: (() => void) | undefined;
  #mirrored = "";
  /** The module whose activator is starting or stopping, which is the one to name if the thread hangs. */
  #busyModule: string | undefined;
  #hasEnded = false;

  constructor(layer: LiveLayer, isReplaceable: boolean) {
    const { tree, settings } = layer;
    const setup: WorkerSetup = {
      isolatedLayer: layer.id,
      isReplaceable,
      memoryLimit: settings.memoryLimit,
      snapshot: snapshotOf(tree.graph),
      configuredIds: tree.graph.layers.map(({ configuration }) => tree.layerOf(configuration)!.id),
      rules: tree.policy.rules,
    };
    const resourceLimits = resourceLimitsFor(settings.memoryLimit);
    this.#layer = layer;
    this.#worker = new Worker(ENTRY_SCRIPT, { eval: true, workerData: setup, resourceLimits });

    const calls = this.#hostCalls();
    this.#channel = new Channel(this.#worker, () => calls);
    let uncaught: { error: unknown } | undefined;
    this.#worker.on("error", (error) => (uncaught ??= { error }));
    // Only now has everything arrived that the thread wrote before it died.
    this.#worker.on("exit", (status) => this.#onExit(status, uncaught));
    this.#unwatch = tree.watch(() => this.#mirror());
    this.#mirror();
  }

  async start(): Promise<void> {
    await this.#withTimeLimit("its thread", BOOT_MS, () => this.#channel.call("ping"));
    await this.#lifecycleStep("starting", () => this.#channel.call("start"));
  }

  async stop(): Promise<Error[]> {
    const failures: Error[] = [];
    await Promise.allSettled(this.#pending);
    try {
      const stopped = this.#hasEnded ? [] : await this.#lifecycleStep("stopping", () => this.#channel.call("stop"));
      failures.push(...stopped.map((wire) => unpackError(wire) as Error));
    } catch (cause) {
      failures.push(
        new MortiseError("stop-failed", `stopping ${this.#layer.name} failed: ${describeThrown(cause)}`, { cause }),
      );
    }
    this.#end(layerClosed(this.#layer.name, "its providers can't be called"));
    await this.#worker.terminate();
    return failures;
  }

  async obtain(provider: RunningProvider, wanted: Wanted): Promise<unknown> {
    const { timeout, callTimeout } = this.#layer.settings;
    const address = addressOf(provider, this.#layer.id);
    const data = await this.#withTimeLimit(`making the provider ${provider.id}`, timeout, () =>
      this.#channel.call("obtain", address, wanted),
    );
    return proxyFor(data, provider.id, this.#channel, (what, call) => this.#withTimeLimit(what, callTimeout, call));
  }

  #hostCalls(): HostCalls {
    return {
      ...serveInstances((id) => this.#layer.tree.layers.find((layer) => layer.id === id)),
      outOfMemory: () => this.#runOutOfMemory(),
      write: (stream, chunk) => void process[stream].write(chunk),
      publish: (topic, event, error) => {
        const { type, module } = event as Partial<LifecycleEvent>;
        if (type === "starting" || type === "stopping") this.#busyModule = module;
        publish(topic, { ...event, ...(error && { error: unpackError(error) }) } as Events[typeof topic]);
      },
    };
  }

  /** Tells the worker of the closable layers above its own and of those that are open below it. */
  #mirror(): void {
    const { layers } = this.#layer.tree;
    const below = layers.filter((layer) => layer.isExposed && layer.isAtOrBelow(this.#layer));
    const inSight = new Set([this.#layer, ...below].flatMap(({ lineage }) => lineage));
    const mirrored = layers.filter((layer) => layer.isClosable && inSight.has(layer));
    const ids = mirrored.map(({ id }) => id).join();
    if (ids !== this.#mirrored) this.#channel.tell("mirror", mirrored.map(dataOf));
    this.#mirrored = ids;
  }

  /** A call that is late is only rejected, as long as the thread answers: it may be waiting for another plugin. */
  #withTimeLimit<T>(what: string, limit: number, call: () => Promise<T>): Promise<T> {
    return this.#track(async () => {
      const outcome = call();
      if (await endsWithin(limit, outcome)) return outcome;
      await this.#assertResponsive(`${what} did not finish within ${limit} ms`);
      const message = `${what}, in the layer ${this.#layer.name}, did not finish within ${limit} ms`;
      throw new MortiseError("call-timeout", message);
    });
  }

  /** The worker keeps the time of each activator itself, for as long as it can keep anything. */
  #lifecycleStep<T>(verb: string, call: () => Promise<T>): Promise<T> {
    const { timeout } = this.#layer.settings;
    return this.#track(async () => {
      const outcome = call();
      while (!(await endsWithin(timeout, outcome))) {
        const subject = this.#busyModule ? `the activator of ${this.#busyModule}` : "its layer";
        await this.#assertResponsive(`${subject} did not finish ${verb} within ${timeout} ms`);
      }
      return outcome;
    });
  }

  async #assertResponsive(lateness: string): Promise<void> {
    const answer = this.#channel.call("ping");
    for (let round = 0; round < PING.rounds; round++) if (await endsWithin(PING.roundMs, answer)) return;
    throw this.#crash(`is stuck in a loop: ${lateness}`);
  }

  /** The worker keeps the process alive, and has its heap watched, only while somebody waits for it. */
  #track<T>(work: () => Promise<T>): Promise<T> {
    if (this.#pending.size === 0) {
      this.#worker.ref();
      this.#unwatchHeap = watchWorkerHeap(this.#worker, this.#layer.settings.memoryLimit, () => this.#runOutOfMemory());
    }
    const result: Promise<T> = work().finally(() => {
      this.#pending.delete(result);
      if (this.#pending.size > 0) return;
      this.#unwatchHeap?.();
      if (!this.#hasEnded) this.#worker.unref();
    });
    this.#pending.add(result);
    return result;
  }

  #onExit(status: number, uncaught: { error: unknown } | undefined): void {
    if (!uncaught) this.#crash(`has exited with status ${status}`);
    else if ((uncaught.error as NodeJS.ErrnoException | undefined)?.code === OUT_OF_MEMORY) this.#runOutOfMemory();
    else this.#crash(`has died of an uncaught error: ${describeThrown(uncaught.error)}`, uncaught.error);
  }

  #runOutOfMemory(): void {
    this.#crash(`has run out of its ${this.#layer.settings.memoryLimit} MB of memory`);
  }

  /** The layer is failed before any pending call is rejected, so that a caller finds it so. */
  #crash(fate: string, cause?: unknown): Error {
    const message = `the worker of ${this.#layer.name} ${fate}`;
    const error = new MortiseError("worker-failed", message, cause === undefined ? {} : { cause });
    if (this.#hasEnded) return error;
    this.#end(error);
    void this.#worker.terminate();
    void this.#layer.shutDown(error).then((failures) => warnOf(...failures));
    return error;
  }

  #end(reason: Error): void {
    this.#hasEnded = true;
    this.#unwatch();
    this.#channel.close(reason);
    this.#worker.ref();
  }
}

function dataOf({ id, name, parents, configuration, settings }: LiveLayer): LayerData {
  const modules = configuration.modules.map(({ reference }) => reference);
  return { id, name, parents: parents.map((parent) => parent.id), modules, settings };
}
