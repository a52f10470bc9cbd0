// When a new Node release breaks mortise, look here first. Other folders reach Node's private parts only from here.
export { beforeEachSpawn } from "./child-processes.js";
export type { SpawnOptions } from "./child-processes.js";
export { isMainModule, LOAD_THIS_FILE, nodeLoader } from "./commonjs-loader.js";
export type { CommonJsModule } from "./commonjs-loader.js";
export { nodeHas, otherRuntime } from "./releases.js";
export { deserializeOwnBuffers, redirectWrites } from "./threads.js";
export { collectGarbage, isNodesStackFormatter, withoutCompilationCache } from "./v8.js";
