export { isProviderDefinition } from "../../../core/kernel/index.js";
