// Importing this is cheap and changes nothing: the machinery is loaded by the first call that starts something.
import type { Application, BootOptions } from "./api/application.js";
import type { RunOptions } from "./launch/run.js";

export type { Application, BootOptions } from "./api/application.js";
export type { BindEvent, LifecycleEvent, ResolveEvent } from "./api/events.js";
export type { Layer, LayerOptions, OpenOptions } from "./api/layer.js";
export type { LoadOptions, Provider, ProviderChange, ServiceLoader } from "./api/loader.js";
export type { Context, Module } from "./api/module.js";
export type { PluginEvent, PluginOptions, Plugins, PluginStatus } from "./api/plugins.js";
export { defineProvider, defineService } from "./api/service.js";
export type { ProviderDefinition, Remote, Service } from "./api/service.js";
export { moduleOf } from "./application/module-of.js";

/** Resolves a project, puts its imports under the access rule and starts its modules. */
export async function boot(options: BootOptions = {}): Promise<Application> {
  return (await import("./launch/index.js")).boot(options);
}

/** Makes a module this process's program. Resolves once its modules have started. */
export async function run(options: RunOptions): Promise<void> {
  return (await import("./launch/index.js")).run(options);
}

/** Starts the project around the script that Node is about to run. */
export async function preload(): Promise<void> {
  return (await import("./launch/index.js")).preload();
}
