// Node has no way to add a preload to every thread (https://github.com/nodejs/node/issues/37410), and giving one
// flags would take away those that it inherits. So a thread starts at our script, which goes on to the program's.
import { syncBuiltinESMExports } from "node:module";
import { isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import threads from "node:worker_threads";
import type { WorkerOptions } from "node:worker_threads";
import { snapshotOf } from "../../../project/layers/index.js";
import type { GraphSnapshot, ProjectGraph } from "../../../project/layers/index.js";
import { isOwnFile, RUNNING_COPY } from "../../hooks/index.js";
import type { Launch } from "./launch.js";

/** What a thread is told by the one that started it. */
export interface ThreadParent {
  readonly launch: Launch;
  /** Absent under `boot`, which leaves threads alone. */
  readonly snapshot?: GraphSnapshot;
  /** The path or data: URL that the program gave. Absent if it gave the code itself. */
  readonly script?: string;
}

const KEY = "mortise";
/** What must stay at the head of a script. */
const PROLOGUE = /^(#!.*\n)?((\s|\/\/.*\n|\/\*[^]*?\*\/)*(["'])use strict\4)?/;

export function parentOfThread(): ThreadParent | undefined {
  return threads.isMainThread ? undefined : (threads.getEnvironmentData(KEY) as ThreadParent | undefined);
}

/** Node copies this into each thread that is made from now on. */
export function tellThreads(parent: ThreadParent): void {
  threads.setEnvironmentData(KEY, parent);
}

/** Makes every thread that the program or its packages start a part of the program. */
export function includeThreads(launch: Launch, graph: ProjectGraph): void {
  const entry = fileURLToPath(new URL("./thread.js", RUNNING_COPY));
  let snapshot: GraphSnapshot | undefined;

  function redirect(given: unknown, options: WorkerOptions | undefined): unknown {
    const isCode = Boolean(options?.eval) && typeof given === "string";
    const script = options?.eval ? undefined : scriptOf(given);
    // Node rejects what is neither, and our own threads set themselves up.
    if (isCode ? options?.workerData?.isolatedLayer : !script || isOwnFile(script)) return given;
    tellThreads({ launch, snapshot: (snapshot ??= snapshotOf(graph)), script });
    if (!isCode) return entry;
    const path = JSON.stringify(entry);
    const setUp = `;process.getBuiltinModule("node:module").createRequire(${path})(${path});`;
    return given.replace(PROLOGUE, (prologue) => prologue + setUp);
  }

  threads.Worker = new Proxy(threads.Worker, {
    construct: (Worker, [given, options], subclass) =>
      Reflect.construct(Worker, [redirect(given, options), options], subclass),
  });
  syncBuiltinESMExports();
}

function scriptOf(given: unknown): string | undefined {
  if (typeof given === "string") return isAbsolute(given) || /^\.\.?[/\\]/.test(given) ? resolve(given) : undefined;
  if (!(given instanceof URL)) return undefined;
  return given.protocol === "file:" ? fileURLToPath(given) : given.protocol === "data:" ? given.href : undefined;
}
