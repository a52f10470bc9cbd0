export { plugin as default } from "./plugin.js";
// What `require("mortise/eslint")` gives in a CommonJS configuration.
export { plugin as "module.exports" } from "./plugin.js";
