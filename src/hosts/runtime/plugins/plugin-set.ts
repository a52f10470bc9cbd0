import { compareText, diagnostic, didYouMean, MortiseError, ResolutionError } from "../../../core/diagnostics/index.js";
import type { PluginEvent, PluginStatus } from "../../../core/kernel/index.js";
import type { PluginSource } from "../../../project/discovery/index.js";
import type { PluginPlan } from "../../../project/layers/index.js";
import { publish } from "../events.js";
import type { LiveLayer } from "../layers/live-layer.js";
import { nextTurn } from "../lifecycle/deadline.js";
import { warnOf } from "../node-host.js";
import { changeOf, identityOf, isWaiting, statusOf } from "./plugin.js";
import type { Change, Plugin } from "./plugin.js";
import { PluginScan } from "./plugin-scan.js";
import type { PluginPlace } from "./plugin-scan.js";
import { exposeLayers } from "./staging.js";
import { stageReplacements } from "./swap.js";

/** The plugins of one folder, and the steps that change them. The caller sees to it that only one step runs at a time. */
export class PluginSet {
  readonly #place: PluginPlace;
  readonly #emit: (event: PluginEvent, status: PluginStatus) => void;
  readonly #plugins = new Set<Plugin>();
  /** The fingerprints of what was unloaded on purpose, by path: it stays out until it changes. */
  readonly #dismissed = new Map<string, string>();

  constructor(place: PluginPlace, emit: (event: PluginEvent, status: PluginStatus) => void) {
    this.#place = place;
    this.#emit = emit;
  }

  list(): PluginStatus[] {
    return [...this.#plugins].sort((a, b) => compareText(a.name, b.name) || compareText(a.path, b.path)).map(statusOf);
  }

  layerOf(name: string): LiveLayer | undefined {
    return this.#active.find((plugin) => plugin.name === name)?.layer;
  }

  /** Brings the plugins into line with the folder. Failures are recorded, not thrown. */
  async follow(): Promise<void> {
    const scan = this.#scan();
    const present = new Set(scan.plans.map(({ source }) => this.#pluginFor(source, scan)));
    for (const plugin of this.#plugins) if (!present.has(plugin)) warnOf(...(await this.#remove(plugin)));
    for (const path of this.#dismissed.keys()) if (!scan.has(path)) this.#dismissed.delete(path);

    for (const plan of scan.plans) {
      const plugin = this.#pluginFor(plan.source, scan);
      const known = plugin?.fingerprint ?? this.#dismissed.get(plan.source.path);
      if (known !== scan.fingerprintOf(plan.source) || isWaiting(plugin)) await this.#load(scan, plan);
    }
  }

  async reload(name: string): Promise<void> {
    const scan = this.#scan();
    const plan = this.#planOf(name, scan);
    const wanted = new Set([plan]);
    for (const { requires } of wanted) {
      for (const other of requires) if (!this.layerOf(other)) wanted.add(this.#planOf(other, scan));
    }

    for (const each of scan.plans) {
      if (!wanted.has(each) && !isWaiting(this.#pluginFor(each.source, scan))) continue;
      const error = await this.#load(scan, each);
      if (error && each === plan) throw error;
    }
  }

  /** Gives the failures of stopping. */
  async unload(name: string): Promise<Error[]> {
    const plugin = this.#named(name);
    if (!plugin)
      throw this.#unknown(
        name,
        "is not loaded",
        [...this.#plugins].map((each) => each.name),
      );
    const failures: Error[] = [];
    for (const each of [plugin, ...this.#dependentsOf(plugin)].reverse()) {
      this.#dismissed.set(each.path, each.fingerprint);
      failures.push(...(await this.#remove(each)));
    }
    return failures;
  }

  async unloadAll(): Promise<Error[]> {
    const failures: Error[] = [];
    for (const plugin of this.#active.reverse()) failures.push(...(await this.#remove(plugin)));
    this.#plugins.clear();
    return failures;
  }

  /** In the order of opening, and so each after those that it requires. */
  get #active(): Plugin[] {
    return [...this.#plugins].filter(({ layer }) => layer).sort((a, b) => a.layer!.id - b.layer!.id);
  }

  #dependentsOf(plugin: Plugin): Plugin[] {
    return this.#active.filter((other) => other !== plugin && plugin.layer && other.layer!.isAtOrBelow(plugin.layer));
  }

  #named(name: string): Plugin | undefined {
    return [...this.#active, ...this.#plugins].find((plugin) => plugin.name === name);
  }

  #scan(): PluginScan {
    return new PluginScan(this.#place, new Set(this.#active.map(({ path }) => path)));
  }

  /** A tarball's next version comes under another file name, and a broken descriptor may have lost its module's name. */
  #pluginFor({ name, path }: PluginSource, scan: PluginScan): Plugin | undefined {
    const plugins = [...this.#plugins];
    const moved = plugins.find((plugin) => plugin.layer && plugin.name === name && !scan.has(plugin.path));
    return moved ?? plugins.find((plugin) => plugin.path === path);
  }

  #planOf(name: string, scan: PluginScan): PluginPlan {
    const plugin = this.#named(name);
    const plan =
      scan.plans.find(({ source }) => plugin && this.#pluginFor(source, scan) === plugin) ??
      scan.plans.find(({ source }) => source.name === name);
    if (plan) return plan;
    throw this.#unknown(
      name,
      "is not in the folder",
      scan.plans.map(({ source }) => source.name),
    );
  }

  #unknown(name: string, fact: string, known: readonly string[]): MortiseError {
    return new MortiseError("module-not-found", `the plugin ${name} ${fact}`, { hint: didYouMean(name, known) });
  }

  /** Loads a plugin, or swaps it and its dependents for what is on disk. Gives the error if that fails. */
  async #load(scan: PluginScan, plan: PluginPlan): Promise<Error | undefined> {
    const { name, path } = plan.source;
    const plugin = this.#pluginFor(plan.source, scan) ?? { name, path, version: undefined, fingerprint: "" };
    const own = changeOf(plugin, plan, scan);
    const isRetry = isWaiting(plugin) && plugin.fingerprint === own.fingerprint;
    plugin.fingerprint = own.fingerprint;
    this.#dismissed.delete(path);
    for (const other of this.#plugins) if (other !== plugin && other.path === path) this.#plugins.delete(other);

    const changes = [own, ...this.#changesOfDependents(plugin, scan)];
    let staged: LiveLayer[];
    try {
      staged = await stageReplacements(scan, changes, (other) => this.layerOf(other));
    } catch (thrown) {
      const error = thrown as Error;
      if (!plugin.layer) Object.assign(plugin, identityOf(plan.source));
      if (isRetry && error instanceof ResolutionError) plugin.error = error;
      else this.#fail(plugin, error);
      return error;
    }
    await this.#commit(changes, staged);
    return undefined;
  }

  #changesOfDependents(plugin: Plugin, scan: PluginScan): Change[] {
    const dependents = this.#dependentsOf(plugin);
    if (dependents.length === 0) return [];
    return scan.plans.flatMap((plan) => {
      const dependent = this.#pluginFor(plan.source, scan);
      return dependent && dependents.includes(dependent) ? changeOf(dependent, plan, scan) : [];
    });
  }

  /** Puts the staged layers in the place of the old ones, and then stops those. */
  async #commit(changes: readonly Change[], staged: readonly LiveLayer[]): Promise<void> {
    for (const [index, { plugin, plan, old, fingerprint }] of changes.entries()) {
      const layer = staged[index]!;
      if (old) old.onClosing = undefined;
      layer.onClosing = (crash) => this.#onClosing(plugin, crash);
      this.#plugins.add(Object.assign(plugin, identityOf(plan.source), { fingerprint, layer, error: undefined }));
    }
    const replaced = changes.flatMap(({ old }) => old ?? []);
    exposeLayers(staged, replaced);
    // A caller that has just been handed an old instance gets to make its call.
    if (replaced.length > 0) await nextTurn();
    for (const old of replaced.reverse()) warnOf(...(await old.shutDown()));
    for (const { plugin, old } of changes) this.#emit(old ? "reloaded" : "loaded", statusOf(plugin));
  }

  async #remove(plugin: Plugin): Promise<Error[]> {
    const { layer } = plugin;
    const status = statusOf(plugin);
    this.#plugins.delete(plugin);
    if (layer) layer.onClosing = undefined;
    this.#strandDependents(plugin, "was removed");
    const failures = (await layer?.shutDown()) ?? [];
    if (layer) this.#emit("unloaded", status);
    return failures;
  }

  /** Its layer is closing, and not by a step of this set: it has crashed, or the program or a parent closes it. */
  #onClosing(plugin: Plugin, crash: Error | undefined): void {
    if (crash) {
      this.#strandDependents(plugin, "has failed");
      plugin.layer = undefined;
      this.#fail(plugin, crash);
    } else {
      this.#plugins.delete(plugin);
      this.#dismissed.set(plugin.path, plugin.fingerprint);
      void plugin.layer!.shutDown().then(() => this.#emit("unloaded", statusOf(plugin)));
    }
  }

  /** They close with it, and wait for it to come back. */
  #strandDependents(plugin: Plugin, fate: string): void {
    for (const dependent of this.#dependentsOf(plugin)) {
      dependent.layer!.onClosing = undefined;
      dependent.layer = undefined;
      const message = `${dependent.name} needs the plugin ${plugin.name}, which ${fate}`;
      this.#fail(dependent, new ResolutionError([diagnostic("module-not-found", { message })]));
    }
  }

  #fail(plugin: Plugin, error: Error): void {
    plugin.error = error;
    this.#plugins.add(plugin);
    publish("lifecycle", { type: "failed", layer: this.#place.prefix + plugin.name, error });
    this.#emit("failed", statusOf(plugin));
  }
}
