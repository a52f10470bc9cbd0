export type { Application, BootOptions } from "./api/application.js";
export type { BindEvent, LifecycleEvent, ResolveEvent } from "./api/events.js";
export type { Layer, LayerOptions, OpenOptions } from "./api/layer.js";
export type { LoadOptions, Provider, ProviderChange, ServiceLoader } from "./api/loader.js";
export type { Context, FileIdentity, Module } from "./api/module.js";
export type { PluginEvent, PluginOptions, Plugins, PluginStatus } from "./api/plugins.js";
export { defineProvider, defineService, isProviderDefinition } from "./api/service.js";
export type { ProviderDefinition, Remote, Service } from "./api/service.js";
export { BoundApplication } from "./bound/application.js";
export type {
  Bindings,
  BoundFile,
  BoundHost,
  BoundLayerData,
  BoundModuleData,
  BoundService,
} from "./bound/bindings.js";
export { TestApplication } from "./bound/test-application.js";
export { describeThrown, layerClosed, notifySafely, throwStopFailures, warnOf } from "./failures.js";
export type { AsyncContext, Deadline, Exports, Host, LoadedFile, Within } from "./host.js";
export { startModule, startModules, stopModules } from "./lifecycle/activation.js";
export { Closable } from "./lifecycle/closable.js";
export { withinOf } from "./lifecycle/deadline.js";
export { closeAtOnce } from "./lifecycle/scope.js";
export { moduleNamed, RunningModule } from "./running-module.js";
export type { Binding, LayerState } from "./running-module.js";
export { Fakes } from "./services/fakes.js";
export { disposalKeyOf } from "./services/instantiate.js";
export type { RunningProvider, Wanted } from "./services/provider.js";
export { followProviders } from "./services/subscription.js";
export type { Subscription } from "./services/subscription.js";
