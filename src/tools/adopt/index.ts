export { planSeal } from "./exports/seal.js";
export { planInit, writeInit } from "./init.js";
export type { InitOutcome, InitPlan } from "./init.js";
export type { Decisions } from "./settings/decide.js";
export { planSync } from "./sync.js";
export { writeFiles } from "./write.js";
export type { FileEdit } from "./write.js";
