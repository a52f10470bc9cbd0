// Layers that open and close while the application runs. Loaded on first use, with the evaluator.
export { ConfiguredFolders } from "./configured-folders.js";
export { openLayer } from "./open-layer.js";
export { openPluginFolder } from "./plugin-folder.js";
export type { PluginFolder } from "./plugin-folder.js";
