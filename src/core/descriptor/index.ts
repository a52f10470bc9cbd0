export { BASELINE_FILE, BASELINE_VERSION, baselineSchema } from "./baseline-schema.js";
export type { BaselineEntry, BaselineFile } from "./baseline-schema.js";
export { BUILTINS } from "./builtins.js";
export { DESCRIPTOR_FILE, normalizeDescriptor } from "./descriptor.js";
export type { ModuleDescriptor, Properties, Provision, Requirement } from "./descriptor.js";
export { descriptorSchema, PLAIN_KEYS, requiredName } from "./descriptor-schema.js";
export type { PlainKeys, WrittenDescriptor, WrittenPatch } from "./descriptor-schema.js";
export { chooseTargets, matchSubpath, NODE_CONDITIONS, starIn } from "./export-map.js";
export type { ExportTarget, ModuleExport, SubpathMatch } from "./export-map.js";
export {
  CODE_EXTENSIONS,
  codeExtensionOf,
  COMPONENT_EXTENSIONS,
  endsInOneOf,
  extensionPattern,
  formatOfExtension,
  hasCompiledExtension,
  IMPLIED_EXTENSIONS,
  INDEX_EXTENSIONS,
  isCodeFile,
  isComponentFile,
  isDeclarationFile,
  isJavaScriptFile,
  isLoadableFile,
  isStyleFile,
  isTypeScriptFile,
  PLATFORM_SUFFIXES,
  REQUIRE_EXTENSIONS,
  STYLE_EXTENSIONS,
  TYPED_EXTENSIONS,
  withoutCodeExtension,
} from "./extensions.js";
export { isModuleName, splitService, splitSpecifier, typesPackageOf } from "./names.js";
export { entryFieldsOf, exportsOfManifest, subpathMapOf } from "./package-exports.js";
export { normalizePath } from "./paths.js";
export { IMAGE_FILE, PROJECT_FILE } from "./paths.js";
export { projectSchema } from "./project-schema.js";
export type {
  ArchitectureSettings,
  ConstraintSettings,
  LayerSettings,
  Lookup,
  ProjectSettings,
  ServiceSettings,
} from "./project-schema.js";
export { inMemoryReference } from "./reference.js";
export type { ModuleReference, Origin } from "./reference.js";
export { matchesPattern, objectToSelector, objectToTag, parseSelector, patternTest } from "./selector.js";
export type { Selector } from "./selector.js";
export { extensionTwinsOf, twinsOf } from "./twins.js";
export type { BuildLayout } from "./twins.js";
export { validate } from "./validate.js";
export type { SchemaFault } from "./validate.js";
