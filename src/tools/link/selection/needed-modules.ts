import type { CheckedFile, Checker } from "../../check/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { needsOf } from "../../../project/selection/index.js";
import type { ProviderChoice } from "../../../project/selection/index.js";
import { OpenedLayers } from "./opened-layers.js";

/** Finds the part of a running graph that its roots need. `mortise run` narrows one layer; this narrows them all. */
export class NeededModules {
  /** Breadth first, so each has the reason that is nearest to a root. */
  readonly reasons = new Map<ResolvedModule, string>();
  readonly opened: OpenedLayers;
  readonly #running: ProjectGraph;
  readonly #checker: Checker;
  readonly #choice: ProviderChoice;

  constructor(running: ProjectGraph, checker: Checker, choice: ProviderChoice) {
    this.#running = running;
    this.#checker = checker;
    this.#choice = choice;
    this.opened = new OpenedLayers(running.project);
  }

  find(root: string, added: readonly string[]): this {
    this.#need(this.#named(root), "the root");
    for (const name of added) this.#need(this.#named(name), "named by --add");
    const plans = this.#running.discovery.layers;
    const plugins = plans.flatMap(({ plugins }) => (plugins ? this.opened.addPluginFolder(plugins.folder) : []));
    for (const reference of plugins) {
      this.#need(this.#running.moduleAt(reference), this.opened.modules.get(reference.root)?.reason ?? "a plugin");
    }

    for (const module of this.reasons.keys()) {
      for (const [needed, reason] of needsOf(this.#running, module, this.#choice)) this.#need(needed, reason);
      this.#followStaticRequirements(module);
      this.#followOpenings(module);
    }
    return this;
  }

  #followStaticRequirements(module: ResolvedModule): void {
    // A static requirement that runs, and is imported for more than its types, is a part of what the program does.
    const imports = this.#runningFilesOf(module).flatMap((file) =>
      file.imports.filter(({ isTypeOnly }) => !isTypeOnly),
    );
    for (const landing of imports.flatMap(({ landings }) => landings)) {
      if (landing.kind !== "module") continue;
      const edge = module.readEdge(landing.reference.descriptor.name);
      if (edge?.requirement.static) this.#need(edge.target, `imported by ${module.name}`);
    }
  }

  #followOpenings(module: ResolvedModule): void {
    for (const file of this.#runningFilesOf(module)) {
      for (const reference of this.opened.addOpenedBy(file)) this.#hostOpened(reference);
    }
  }

  /** A layer that the program opens is resolved only then, against whatever the image has. */
  #hostOpened({ descriptor: { name, requires, uses } }: ModuleReference): void {
    for (const { module, test, static: isStatic } of requires) {
      if (!test && !isStatic) this.#need(this.#named(module), `required by ${name}`);
    }
    for (const provider of this.#running.modules) {
      const provision = provider.descriptor.provides.find(
        (each) =>
          uses.some(({ service }) => service === each.service) && this.#choice.includes(provider.reference, each),
      );
      if (provision) this.#need(provider, `provides ${provision.service} to ${name}`);
    }
  }

  #runningFilesOf({ reference }: ResolvedModule): CheckedFile[] {
    const checked = this.#checker.graph.moduleAt(reference);
    return checked ? this.#checker.filesOf(checked).filter(({ importer }) => !importer.isTest) : [];
  }

  /** As for `run`: the deepest layer's. */
  #named(name: string): ResolvedModule | undefined {
    return this.#running.modules.findLast((module) => module.name === name);
  }

  #need(module: ResolvedModule | undefined, reason: string): void {
    if (module && !this.reasons.has(module)) this.reasons.set(module, reason);
  }
}
