import { didYouMean, MortiseError } from "../../diagnostics/index.js";
import { discover } from "../../discovery/index.js";
import type { Project } from "../../discovery/index.js";
import { resolveProject } from "../../layers/index.js";
import type { ProjectGraph, ResolveProjectOptions } from "../../layers/index.js";

/** Scans and resolves. Whether the graph is sound is judged when an application is made of it. */
export function loadProject(project: Project, run: ResolveProjectOptions["run"]): ProjectGraph {
  const discovery = discover(project);
  const graph = resolveProject(project, { discovery, run, plugins: false });
  if (!run || graph.diagnostics.some(({ code }) => code === "invalid-descriptor")) return graph;

  const unknown = [run.module, ...(run.add ?? [])].find((name) => !graph.referenceNamed(name));
  if (unknown === undefined) return graph;
  const modules = discovery.layers.flatMap((layer) => layer.modules);
  const byFolder = modules.find(({ root }) => project.label(root) === unknown.replace(/^\.\/|\/$/g, ""));
  const names = modules.map(({ descriptor }) => descriptor.name);
  const hint = byFolder
    ? `name the module and not its folder: ${byFolder.descriptor.name}`
    : (didYouMean(unknown, names) ?? "`mortise describe` lists the modules");
  throw new MortiseError("module-not-found", `the project has no module ${unknown}`, { hint });
}
