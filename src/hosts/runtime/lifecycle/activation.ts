import { MortiseError } from "../../../core/diagnostics/index.js";
import { startOrder } from "../../../core/graph/index.js";
import type { Context } from "../api/module.js";
import { publish } from "../events.js";
import { layerClosed, describeThrown } from "../failures.js";
import type { LiveModule } from "../layers/live-module.js";
import { exportOf } from "../layers/module-code.js";
import { within } from "./deadline.js";

interface Activator {
  readonly start: (context: Context) => unknown;
  readonly stop?: (context: Context) => unknown;
}

/** Each module after what it requires and, where that makes no loop, after the providers that it uses. */
export function inStartOrder(modules: readonly LiveModule[]): LiveModule[] {
  const live = new Map(modules.map((module) => [module.resolved, module]));
  const order = startOrder([...live.keys()], (resolved) => {
    const module = live.get(resolved)!;
    return module.home.tree.services.providingModules(module).map((provider) => provider.resolved);
  });
  return order.map((resolved) => live.get(resolved)!);
}

/** Starts them one by one. After a failure, stopping what had started is up to the caller. */
export async function startModules(modules: readonly LiveModule[]): Promise<void> {
  for (const module of modules) {
    if (!module.home.isOpen) throw layerClosed(module.home.name, `${module.name} is not started`);
    if (module.descriptor.activator) await startModule(module, module.descriptor.activator);
  }
}

/** Stops them in reverse, whether they had started or not, and gives the failures. */
export async function stopModules(modules: readonly LiveModule[]): Promise<Error[]> {
  const failures: Error[] = [];
  for (const module of modules.toReversed()) {
    const subject = module.scope.hasWork && { layer: module.home.name, module: module.name };
    if (subject) publish("lifecycle", { type: "stopping", ...subject });
    const own = await module.scope.close();
    if (!subject) continue;
    for (const error of own) publish("lifecycle", { type: "failed", ...subject, error });
    publish("lifecycle", { type: "stopped", ...subject });
    failures.push(...own);
  }
  return failures;
}

async function startModule(module: LiveModule, path: string): Promise<void> {
  const subject = { layer: module.home.name, module: module.name };
  publish("lifecycle", { type: "starting", ...subject });
  try {
    await within(module.home.settings.timeout, activate(module, path), module.scope.signal);
  } catch (cause) {
    const message = `the activator of ${module.name} (${module.labelOf(path)}) failed to start: ${describeThrown(cause)}`;
    const error = new MortiseError("start-failed", message, { cause });
    publish("lifecycle", { type: "failed", ...subject, error });
    throw error;
  }
  publish("lifecycle", { type: "started", ...subject });
}

async function activate(module: LiveModule, path: string): Promise<void> {
  const activator = activatorIn(await module.importOwn(path));
  module.scope.signal.throwIfAborted();
  const context = module.contextWith(module.properties, (cleanup) => module.scope.defer(cleanup));
  await activator.start(context);
  // If the start was given up on meanwhile, this stops it at once.
  if (activator.stop) module.scope.deferFirst({ what: "the stop()", action: () => activator.stop!(context) });
}

/** The exports themselves, or a default export that has them, as CommonJS gives. */
function activatorIn(exports: Record<string, unknown>): Activator {
  const candidates = [exportOf(exports, "default")?.value, exports] as (Partial<Activator> | undefined)[];
  const activator = candidates.find((candidate) => typeof candidate?.start === "function");
  if (activator) return activator as Activator;
  throw new MortiseError("missing-export", "it exports no function named start", {
    hint: "export start(context), and stop() if there is something to undo",
  });
}
