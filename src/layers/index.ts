export { planPlugins, resolvePlugin } from "./plugin-layers.js";
export type { PluginHost, PluginPlan } from "./plugin-layers.js";
export { ProjectGraph } from "./project-graph.js";
export { restoreConfiguration, restoreGraph, snapshotOf } from "./snapshot.js";
export type { GraphSnapshot } from "./snapshot.js";
export { resolveLayer } from "./resolve-layer.js";
export type { LayerRequest, ResolvedLayer } from "./resolve-layer.js";
export { resolveProject } from "./resolve-project.js";
export type { ResolveProjectOptions } from "./resolve-project.js";
