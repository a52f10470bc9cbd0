export { plugin as default } from "./plugin.js";
/** @internal What `require("mortise/eslint")` gives in a CommonJS configuration. */
export { plugin as "module.exports" } from "./plugin.js";
