import { MortiseError } from "../../../core/diagnostics/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { nodeHas, otherRuntime } from "../../node-internals/index.js";
import { Gate } from "../gate.js";
import type { Policy } from "../policy.js";
import { guardRequire } from "./commonjs-hooks.js";
import { closeGate, openGate } from "./gates.js";
import { installInThreadHooks } from "./in-thread-hooks.js";
import { installOffThreadHooks } from "./off-thread-hooks.js";
import type { HookThread } from "./off-thread-hooks.js";
import { nodeOptions } from "./options.js";

export interface Enforcement {
  readonly gate: Gate;
  /** Leaves the project's imports to Node again. */
  release(): void;
}

let gateCount = 0;
let hookThread: HookThread | undefined;

/**
 * Puts Node's own loading of the project's files under the access rule. `embedded` says that the program was running
 * before, and so may have registered loaders that nothing tells of.
 */
export function enforce(graph: ProjectGraph, policy: Policy, { embedded }: { embedded: boolean }): Enforcement {
  rejectOtherRuntimes();
  const id = ++gateCount;
  if (id === 1) {
    guardRequire();
    if (nodeHas("inThreadHooks")) installInThreadHooks();
    else hookThread = installOffThreadHooks();
  }

  const gate = Gate.ofProject(graph, policy);
  const defers = embedded || nodeOptions().mayResolveOtherwise;
  openGate(id, { gate, defers });
  hookThread?.open(id, graph, policy, defers);
  return {
    gate,
    release() {
      closeGate(id);
      hookThread?.close(id);
    },
  };
}

export function rejectOtherRuntimes(): void {
  const runtime = otherRuntime();
  if (runtime) {
    throw new MortiseError("usage", `mortise runs modules through the loaders of Node, and this is ${runtime}`, {
      hint: `for ${runtime}, build a bundle with mortise/esbuild, mortise/rollup or mortise/vite and run that; or use node`,
    });
  }
}
