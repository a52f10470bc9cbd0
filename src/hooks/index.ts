export { Gate } from "./gate.js";
export type { ModuleView } from "./gate.js";
export { enforce } from "./node/install.js";
export type { Enforcement } from "./node/install.js";
export { resolveFrom } from "./node/resolve-from.js";
export { Policy, printWarning } from "./policy.js";
export { RUNNING_COPY } from "./running-copy.js";
export { compileOptionsOf } from "./sources.js";
export { staticImportsOf } from "./static-imports.js";
