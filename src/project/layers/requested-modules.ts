import { objectToSelector, parseSelector } from "../../core/descriptor/index.js";
import { didYouMean, MortiseError, quoted } from "../../core/diagnostics/index.js";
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

/** The modules that a command's selectors select. Throws for a selector that is invalid or matches no module. */
export function selectedModules(graph: ProjectGraph, texts: readonly string[]): ResolvedModule[] {
  const { matcher } = graph.constraints;
  for (const text of texts) {
    const selector = parseSelector(text);
    if (graph.modules.some(({ reference }) => matcher.matches(selector, reference))) continue;
    const objection = objectToSelector(text, "modules");
    const isName = selector.kind === "name" && !/[*:]/.test(text);
    if (isName) rejectUnknownModules(graph, [selector.pattern]);
    if (objection) throw new MortiseError("usage", objection.message, { hint: objection.hint });
    const references = graph.modules.map(({ reference }) => reference);
    const hint = matcher.hintFor(selector, references) ?? "`mortise describe` lists the modules";
    throw new MortiseError("module-not-found", `${quoted(text)} matches no module`, { hint });
  }
  const selected = graph.modules.filter(({ reference }) => matcher.selects(texts, reference));
  if (selected.length > 0 || texts.length === 0) return selected;
  throw new MortiseError("module-not-found", `${texts.map(quoted).join(" ")} leaves no module`, {
    hint: '"!" takes matches away from the selectors before it; start with "*" for all modules',
  });
}

/** Throws if starting `module` would run nothing: no main file, no activator and no plugin folder. */
export function rejectIdleModule(graph: ProjectGraph, { name, descriptor, reference }: ResolvedModule): void {
  const hasPlugins = graph.pluginLayers.length > 0;
  if (descriptor.main || hasPlugins || graph.modules.some((module) => module.descriptor.activator)) return;
  throw new MortiseError("usage", `${name} has no main file, and no module that it needs has an activator`, {
    hint: `add "main" to ${descriptorOf(reference)}`,
  });
}
