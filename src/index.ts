export type { ModuleDescriptor, WrittenDescriptor } from "./core/descriptor/index.js";
export { MortiseError, ResolutionError } from "./core/diagnostics/index.js";
export type { Diagnostic, DiagnosticCode, ErrorCode } from "./core/diagnostics/index.js";
export { Configuration, ModuleFinder } from "./core/graph/index.js";
export type { ResolvedModule, ResolveOptions } from "./core/graph/index.js";
export { defineProvider, defineService } from "./core/kernel/index.js";
export type {
  Application,
  BindEvent,
  BootOptions,
  Context,
  Layer,
  LayerOptions,
  LifecycleEvent,
  LoadOptions,
  Module,
  OpenOptions,
  PluginEvent,
  PluginOptions,
  Plugins,
  PluginStatus,
  Provider,
  ProviderChange,
  ProviderDefinition,
  Remote,
  ResolveEvent,
  Service,
  ServiceLoader,
} from "./core/kernel/index.js";
export { boot, moduleOf } from "./hosts/runtime/index.js";
