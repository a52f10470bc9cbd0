// Importing this is cheap and changes nothing: the machinery is loaded by the first call that starts something.
import type { Application, BootOptions } from "../../core/kernel/index.js";
import type { RunOptions } from "./launch/run.js";

export { serviceChoices } from "./application/choices.js";
export { rejectFaults } from "./layers/resolution.js";
export { findResources } from "./layers/resources.js";
export { badOption, isTextList, pathOption, rejectUnknownOptions } from "./options.js";
export { moduleOf } from "./application/module-of.js";

/** Resolves a project, puts its imports under the access rule and starts its modules. */
export async function boot(options: BootOptions = {}): Promise<Application> {
  return (await import("./launch/index.js")).boot(options);
}

/** Makes a module this process's program. Resolves once its modules have started. */
export async function run(options: RunOptions): Promise<void> {
  return (await import("./launch/index.js")).run(options);
}

/** Starts the project around the script that Node is about to run. */
export async function preload(): Promise<void> {
  return (await import("./launch/index.js")).preload();
}
