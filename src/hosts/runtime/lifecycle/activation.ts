// The kernel's starting and stopping, with the events that Node's runtime publishes.
import * as kernel from "../../../core/kernel/index.js";
import type { LifecycleEvent, RunningModule } from "../../../core/kernel/index.js";
import { publish } from "../events.js";

export function startModules(modules: readonly RunningModule[]): Promise<void> {
  return kernel.startModules(modules, async (module) => {
    tell("starting", module);
    await kernel.startModule(module).catch((error: Error) => {
      tell("failed", module, { error });
      throw error;
    });
    tell("started", module);
  });
}

export function stopModules(modules: readonly RunningModule[]): Promise<Error[]> {
  return kernel.stopModules(modules, async (module) => {
    const { hasWork } = module.scope;
    if (hasWork) tell("stopping", module);
    const failures = await module.scope.close();
    for (const error of failures) tell("failed", module, { error });
    if (hasWork) tell("stopped", module);
    return failures;
  });
}

function tell(type: LifecycleEvent["type"], { home, name }: RunningModule, details?: { error: Error }): void {
  publish("lifecycle", { type, layer: home.name, module: name, ...details });
}
