// When a new Node release breaks mortise, look here first. No other folder reads Node's version or its private parts.
export { beforeEachSpawn } from "./child-processes.js";
export type { SpawnOptions } from "./child-processes.js";
export { isMainModule, LOAD_THIS_FILE, nodeLoader } from "./commonjs-loader.js";
export type { CommonJsModule } from "./commonjs-loader.js";
export { nodeHas, otherRuntime } from "./releases.js";
export { isNodesStackFormatter } from "./stack-traces.js";
export { deserializeOwnBuffers, redirectWrites } from "./threads.js";
export { collectGarbage, withoutCompilationCache } from "./v8-flags.js";
