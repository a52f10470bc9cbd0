export type { ModuleDescriptor, WrittenDescriptor } from "./descriptor/index.js";
export { MortiseError, ResolutionError } from "./diagnostics/index.js";
export type { Diagnostic, DiagnosticCode, ErrorCode } from "./diagnostics/index.js";
export { Configuration, ModuleFinder } from "./graph/index.js";
export type { ResolvedModule, ResolveOptions } from "./graph/index.js";
export { boot, defineProvider, defineService, moduleOf } from "./runtime/index.js";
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
} from "./runtime/index.js";
