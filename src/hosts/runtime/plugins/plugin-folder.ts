import { statSync } from "node:fs";
import { resolve } from "node:path";
import { MortiseError } from "../../../core/diagnostics/index.js";
import { Closable, throwStopFailures } from "../../../core/kernel/index.js";
import type { PluginEvent, PluginOptions, Plugins, PluginStatus } from "../../../core/kernel/index.js";
import { settingsOf } from "../layers/layer-settings.js";
import type { LiveLayer } from "../layers/live-layer.js";
import { nextTurn } from "../lifecycle/deadline.js";
import { warnOf } from "../node-host.js";
import { pathOption } from "../options.js";
import { PluginEvents } from "./plugin-events.js";
import type { Listener } from "./plugin-events.js";
import type { PluginPlace } from "./plugin-scan.js";
import { PluginSet } from "./plugin-set.js";

/** A folder that isn't there has no plugins yet. `name` is that of its layer in the project file, if it has one. */
export async function openPluginFolder(
  parents: readonly LiveLayer[],
  place: string | URL,
  options: PluginOptions,
  name?: string,
): Promise<PluginFolder> {
  const settings = settingsOf(
    options,
    ["watch"],
    parents.map((parent) => parent.settings),
  );
  const path = pathOption("the plugin folder", place);
  for (const parent of parents) parent.assertOpen("no plugins can be opened below it");
  const folder = resolve(parents[0]!.project.root, path);
  if (!canBeFolder(folder)) {
    throw new MortiseError("usage", `${path} is no folder`, { hint: "give the folder that the plugins are in" });
  }
  const plugins = new PluginFolder({ folder, parents, settings, prefix: name === undefined ? "" : `${name}/` });
  await plugins.open(options.watch ?? false);
  return plugins;
}

function canBeFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    return !["ENOTDIR", "ELOOP"].includes((error as NodeJS.ErrnoException).code!);
  }
}

/** The handle on a plugin folder: it puts the program's calls and the watcher's into one queue. */
export class PluginFolder extends Closable implements Plugins {
  readonly events = new PluginEvents();
  readonly #place: PluginPlace;
  readonly #plugins: PluginSet;
  #queue: Promise<unknown> = Promise.resolve();
  #stopWatching: (() => Promise<void>) | undefined;

  constructor(place: PluginPlace) {
    super();
    this.#place = place;
    this.#plugins = new PluginSet(place, (event, status) => this.events.emit(event, status));
    for (const parent of place.parents) parent.dependents.add(this);
  }

  async open(watch: boolean): Promise<void> {
    await this.#enqueue(async () => {
      // Watching comes first, so that no change falls between the scan and it.
      const { watchFolder } = watch ? await import("./folder-watcher.js") : {};
      this.#stopWatching = await watchFolder?.(this.#place.folder, () => this.#follow());
      await this.#plugins.follow();
    });
    void nextTurn().then(() => this.events.release());
  }

  list(): PluginStatus[] {
    return this.#plugins.list();
  }

  layer(name: string): LiveLayer | undefined {
    return this.#plugins.layerOf(name);
  }

  async reload(name: string): Promise<void> {
    this.#beginCall(`${name} is not reloaded`);
    await this.#enqueue(() => this.#plugins.reload(name));
  }

  async unload(name: string): Promise<void> {
    this.#beginCall(`${name} is unloaded already`);
    throwStopFailures(await this.#enqueue(() => this.#plugins.unload(name)));
  }

  on(event: PluginEvent, listener: Listener): this {
    this.events.add({ event, listener, once: false });
    return this;
  }

  once(event: PluginEvent, listener: Listener): this {
    this.events.add({ event, listener, once: true });
    return this;
  }

  off(event: PluginEvent, listener: Listener): this {
    this.events.remove(event, listener);
    return this;
  }

  protected override end(): Promise<Error[]> {
    return this.#enqueue(async () => {
      this.events.release();
      await this.#stopWatching?.();
      const failures = await this.#plugins.unloadAll();
      for (const parent of this.#place.parents) parent.dependents.delete(this);
      return failures;
    });
  }

  #beginCall(consequence: string): void {
    if (this.hasBegunToClose) {
      throw new MortiseError("layer-closed", `the plugin folder ${this.#place.folder} is closed, so ${consequence}`);
    }
    this.events.release();
  }

  #follow(): void {
    if (!this.hasBegunToClose) this.#enqueue(() => this.#plugins.follow()).catch(warnOf);
  }

  #enqueue<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(step);
    this.#queue = result.catch(() => undefined);
    return result;
  }
}
