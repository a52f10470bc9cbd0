import { didYouMean, MortiseError } from "../../core/diagnostics/index.js";
import { descriptorOf } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import type { ProjectGraph } from "./project-graph.js";

/** Throws for a name, as a user gave it, that is no module's. An invalid descriptor may hide a name, and goes first. */
export function rejectUnknownModules(graph: ProjectGraph, names: readonly string[]): void {
  if (graph.diagnostics.some(({ code }) => code === "invalid-descriptor")) return;
  const unknown = names.find((name) => !graph.referenceNamed(name));
  if (unknown === undefined) return;

  const modules = graph.discovery.layers.flatMap((layer) => layer.modules);
  const byFolder = modules.find(({ root }) => graph.project.label(root) === unknown.replace(/^\.\/|\/$/g, ""));
  const known = modules.map(({ descriptor }) => descriptor.name);
  const hint = byFolder
    ? `name the module and not its folder: ${byFolder.descriptor.name}`
    : (didYouMean(unknown, known) ?? "`mortise describe` lists the modules");
  throw new MortiseError("module-not-found", `the project has no module ${unknown}`, { hint });
}

/** Throws if starting `module` would run nothing: no main file, no activator and no plugin folder. */
export function rejectIdleModule(graph: ProjectGraph, { name, descriptor, reference }: ResolvedModule): void {
  const hasPlugins = graph.pluginLayers.length > 0;
  if (descriptor.main || hasPlugins || graph.modules.some((module) => module.descriptor.activator)) return;
  throw new MortiseError("usage", `${name} has no main file, and no module that it needs has an activator`, {
    hint: `add "main" to ${descriptorOf(reference)}`,
  });
}
