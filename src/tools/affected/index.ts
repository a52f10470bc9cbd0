export { affectedModules } from "./affected.js";
export type { AffectedModule } from "./affected.js";
export { changesSince, namedChanges } from "./changes.js";
