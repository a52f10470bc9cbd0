import { ResolutionError } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { listPlugins, readPlugin, withPositions } from "../../../project/discovery/index.js";
import type { PluginSource, Project } from "../../../project/discovery/index.js";
import { planPlugins, resolvePlugin } from "../../../project/layers/index.js";
import type { PluginHost, PluginPlan } from "../../../project/layers/index.js";
import { adoptRunningModules } from "../layers/fresh-project.js";
import type { LayerSettings } from "../layers/layer-settings.js";
import type { LiveLayer } from "../layers/live-layer.js";
import { stampOfContent, stampOfEntry } from "./fingerprint.js";
import { missingFilesOf } from "./missing-files.js";
import { hostOf, stageLayer } from "./staging.js";

/** A plugin folder, and how its plugins are opened. */
export interface PluginPlace {
  readonly folder: string;
  readonly parents: readonly LiveLayer[];
  readonly settings: LayerSettings;
  /** Goes before the plugin's name in that of its layer. */
  readonly prefix: string;
}

/** One look at a plugin folder. */
export class PluginScan {
  /** Each plugin after those that it requires. */
  readonly plans: readonly PluginPlan[];
  readonly #place: PluginPlace;
  readonly #project: Project;
  readonly #host: PluginHost;
  readonly #entryStamps: ReadonlyMap<string, string>;

  /** Of two plugins with one name, one at a `preferred` path keeps it. */
  constructor(place: PluginPlace, preferred: ReadonlySet<string>) {
    const project = place.parents[0]!.tree.graph.project.reread();
    const paths = listPlugins(project, place.folder).sort(
      (a, b) => Number(preferred.has(b)) - Number(preferred.has(a)),
    );
    this.#place = place;
    this.#project = project;
    this.#entryStamps = new Map(paths.map((path) => [path, stampOfEntry(project, path)]));

    const sources = paths.map((path) => readPlugin(project, path));
    const host = hostOf(place.parents, place.settings);
    // A workspace may link a plugin into node_modules, where another would find a second copy of it.
    const homeOf: PluginHost["homeOf"] = (found) =>
      sources.find(({ reference }) => reference?.root === found.root)?.name ?? host.homeOf?.(found);
    this.#host = { ...host, homeOf };
    this.plans = planPlugins(sources, this.#host);
  }

  has(path: string): boolean {
    return this.#entryStamps.has(path);
  }

  fingerprintOf(source: PluginSource): string {
    return this.#entryStamps.get(source.path) + stampOfContent(this.#project, source);
  }

  /** Resolves and starts a plugin. `layerOf` gives the layer of another plugin that it may require. */
  async stage(plan: PluginPlan, layerOf: (plugin: string) => LiveLayer | undefined): Promise<LiveLayer> {
    const { parents, settings, prefix } = this.#place;
    const { tree } = parents[0]!;
    const project = this.#project;
    for (const parent of parents) parent.assertOpen(`the plugin ${plan.source.name} is not loaded`);
    this.#refuse(plan.faults);
    this.#refuse(missingFilesOf(project, plan.source.reference!, tree.graph.conditions));

    const justRead = this.plans.flatMap(({ source }) => [source.reference ?? [], source.nested].flat());
    adoptRunningModules(project, tree, [...plan.requires.flatMap((name) => layerOf(name) ?? []), ...parents], justRead);
    const resolved = resolvePlugin(project, plan, this.#host, (name) => layerOf(name)?.configuration);
    const named = { ...resolved, name: prefix + resolved.name };
    return stageLayer({ tree, project, resolved: named, settings, isReplaceable: true });
  }

  /** No rule can lower these faults: there would be nothing to run. */
  #refuse(faults: readonly Diagnostic[]): void {
    if (faults.length > 0) throw new ResolutionError(withPositions(this.#project.root, faults));
  }
}
