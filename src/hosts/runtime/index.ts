// Importing this is cheap and changes nothing: the machinery is loaded by the first call that starts something.
import { MortiseError } from "../../core/diagnostics/index.js";
import type { Application, BootOptions } from "../../core/kernel/index.js";
import type { RunOptions } from "./launch/run.js";

export { serviceChoices } from "./application/choices.js";
export { rejectFaults } from "./layers/resolution.js";
export { resourcesOf } from "./layers/resources.js";
export { badOption, isTextList, pathOption, rejectUnknownOptions } from "./options.js";
export { moduleOf } from "./application/module-of.js";

/** Resolves a project, puts its imports under the access rule and starts its modules. */
export async function boot(options: BootOptions = {}): Promise<Application> {
  // Jest loads files with a loader of its own, which Node's hooks never see. It marks the globals of its sandbox.
  // https://github.com/jestjs/jest/blob/main/packages/jest-util/src/installCommonGlobals.ts
  if (Symbol.for("jest-native-promise") in globalThis) {
    throw new MortiseError("not-running", "boot() needs Node's own module loader, which Jest doesn't use", {
      hint: 'wrap the configuration of Jest in withMortise from "mortise/jest"',
    });
  }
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
