import type { Project } from "../../../project/discovery/index.js";
import { rejectUnknownModules, resolveProject } from "../../../project/layers/index.js";
import type { ProjectGraph, ResolveProjectOptions } from "../../../project/layers/index.js";

/** Scans and resolves. Whether the graph is sound is judged when an application is made of it. */
export function loadProject(project: Project, run: ResolveProjectOptions["run"]): ProjectGraph {
  const graph = resolveProject(project, { run, plugins: false });
  if (run) rejectUnknownModules(graph, [run.module, ...(run.add ?? [])]);
  return graph;
}
