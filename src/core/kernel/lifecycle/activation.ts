import { MortiseError } from "../../diagnostics/index.js";
import type { Context } from "../api/module.js";
import { describeThrown, layerClosed } from "../failures.js";
import { exportOf } from "../host.js";
import type { Exports } from "../host.js";
import type { RunningModule } from "../running-module.js";
import { within } from "./deadline.js";

interface Activator {
  readonly start: (context: Context) => unknown;
  readonly stop?: (context: Context) => unknown;
}

/** Starts them one by one. After a failure, stopping what had started is up to the caller. */
export async function startModules(modules: readonly RunningModule[], start = startModule): Promise<void> {
  for (const module of modules) {
    if (!module.home.isOpen) throw layerClosed(module.home.name, `${module.name} is not started`);
    if (module.descriptor.activator) await start(module);
  }
}

/** Stops them in reverse, whether they had started or not, and gives the failures. */
export async function stopModules(
  modules: readonly RunningModule[],
  stop = ({ scope }: RunningModule) => scope.close(),
): Promise<Error[]> {
  const failures: Error[] = [];
  for (const module of [...modules].reverse()) failures.push(...(await stop(module)));
  return failures;
}

/** Runs the activator of a module that has one. */
export async function startModule(module: RunningModule): Promise<void> {
  const { host, name, timeout, scope } = module;
  const path = module.descriptor.activator!;
  try {
    await within(host, timeout, activate(module, path), scope.signal);
  } catch (cause) {
    const message = `the activator of ${name} (${module.labelOf(path)}) failed to start: ${describeThrown(host, cause)}`;
    throw new MortiseError("start-failed", message, { cause });
  }
}

async function activate(module: RunningModule, path: string): Promise<void> {
  const activator = activatorIn((await module.importOwn(path)).exports);
  module.scope.signal.throwIfAborted();
  const context = module.contextWith(module.properties);
  await activator.start(context);
  // If the start was given up on meanwhile, this stops it at once.
  if (activator.stop) module.scope.deferFirst({ what: "the stop()", action: () => activator.stop!(context) });
}

/** The exports themselves, or a default export that has them, as CommonJS gives. */
function activatorIn(exports: Exports): Activator {
  const candidates = [exportOf(exports, "default")?.value, exports] as (Partial<Activator> | undefined)[];
  const activator = candidates.find((candidate) => typeof candidate?.start === "function");
  if (activator) return activator as Activator;
  throw new MortiseError("missing-export", "it exports no function named start", {
    hint: "export start(context), and stop() if there is something to undo",
  });
}
