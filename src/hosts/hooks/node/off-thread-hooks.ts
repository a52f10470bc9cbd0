// The adapter for `module.register`, on the older releases: its hooks run on another thread, and see no require.
// https://nodejs.org/api/module.html#customization-hooks
import { register } from "node:module";
import type { MessagePort } from "node:worker_threads";
import type { Rules } from "../../../core/diagnostics/index.js";
import { snapshotOf } from "../../../project/layers/index.js";
import type { GraphSnapshot, ProjectGraph } from "../../../project/layers/index.js";
import type { Policy } from "../policy.js";
import { hookRequireCompiling, hookRequireResolution } from "./commonjs-hooks.js";

export interface HookThread {
  open(id: number, graph: ProjectGraph, policy: Policy, defers: boolean): void;
  close(id: number): void;
}

/** The hook thread can't ask this one, which may be waiting for it. So it gets a graph and a gate of its own. */
export type GateNotice =
  | { readonly id: number; readonly snapshot: GraphSnapshot; readonly rules: Rules; readonly defers: boolean }
  | { readonly id: number; readonly snapshot?: undefined };

export interface HookThreadData {
  readonly notices: MessagePort;
  /** A message asks for source maps to be switched on, and the answer says that they are. */
  readonly sourceMaps: MessagePort;
}

export function installOffThreadHooks(): HookThread {
  const { MessageChannel } = process.getBuiltinModule("node:worker_threads");
  const notices = new MessageChannel();
  const sourceMaps = new MessageChannel();
  sourceMaps.port1.once("message", () => {
    process.setSourceMapsEnabled(true);
    sourceMaps.port1.postMessage(true);
  });
  sourceMaps.port1.unref();

  const data: HookThreadData = { notices: notices.port2, sourceMaps: sourceMaps.port2 };
  register("./hook-thread.js", { parentURL: import.meta.url, data, transferList: Object.values(data) });
  hookRequireResolution();
  hookRequireCompiling();

  const post = (notice: GateNotice): void => notices.port1.postMessage(notice);
  return {
    open: (id, graph, { rules }, defers) => post({ id, snapshot: snapshotOf(graph), rules, defers }),
    close: (id) => post({ id }),
  };
}
