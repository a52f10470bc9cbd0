export type { Application, BootOptions } from "../../../core/kernel/index.js";
