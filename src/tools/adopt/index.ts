export { planInit } from "./init.js";
export type { InitPlan } from "./init.js";
export { planSync } from "./sync.js";
