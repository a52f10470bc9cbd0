import type { Project } from "../../discovery/index.js";
import { rejectUnknownModules, resolveProject } from "../../layers/index.js";
import type { ProjectGraph, ResolveProjectOptions } from "../../layers/index.js";

/** Scans and resolves. Whether the graph is sound is judged when an application is made of it. */
export function loadProject(project: Project, run: ResolveProjectOptions["run"]): ProjectGraph {
  const graph = resolveProject(project, { run, plugins: false });
  if (run) rejectUnknownModules(graph, [run.module, ...(run.add ?? [])]);
  return graph;
}
