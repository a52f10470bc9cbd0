// Node as a host of the kernel, and the kernel's ways of reporting with that host filled in.
import { AsyncLocalStorage } from "node:async_hooks";
import { inspect } from "node:util";
import { didYouMean } from "../../core/diagnostics/index.js";
import * as kernel from "../../core/kernel/index.js";
import { printWarning } from "../hooks/index.js";
import { publish } from "./events.js";
import { after, within } from "./lifecycle/deadline.js";

const storage = new AsyncLocalStorage<object>();
let underWay = 0;

export const nodeHost: kernel.Host = {
  warn: printWarning,
  publish({ module, provision: { service, id } }, error) {
    const subject = { layer: (module as kernel.RunningModule).home.name, module: module.name, service, provider: id };
    publish("lifecycle", error ? { type: "failed", ...subject, error } : { type: "created", ...subject });
  },
  suggest: didYouMean,
  inspect: (value) => inspect(value),
  context: {
    getStore: () => storage.getStore(),
    run(value, work) {
      underWay++;
      return storage.run(value, work).finally(() => {
        // While it is on, releases before 24 slow every promise down: https://github.com/nodejs/node/issues/34493
        if (--underWay === 0) storage.disable();
      });
    },
  },
  detach: AsyncLocalStorage.snapshot(),
  after,
  within,
};

/** What was thrown, in a few words. */
export function describeThrown(thrown: unknown): string {
  return kernel.describeThrown(nodeHost, thrown);
}

/** For failures that no caller is waiting to hear of. */
export function warnOf(...failures: readonly Error[]): void {
  kernel.warnOf(nodeHost, failures);
}
