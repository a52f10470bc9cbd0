import { subscribe } from "node:diagnostics_channel";

/** What `spawn`, `fork` and the others make of their arguments. */
export interface SpawnOptions {
  readonly file: string;
  /** From the name of the program on. */
  readonly args: string[];
  readonly cwd?: string | null;
  /** The environment, as "NAME=value". */
  readonly envPairs?: readonly string[];
  readonly stdio?: unknown;
}

interface ChildProcess {
  spawn(this: ChildProcess, options: SpawnOptions): unknown;
}

/**
 * Lets `listener` change the arguments of each child process that starts asynchronously. Wrapping `fork` would miss
 * the cluster module, which keeps the function that it first saw. The channel is public; the `spawn` method is not.
 * https://github.com/nodejs/node/blob/main/lib/internal/child_process.js
 */
export function beforeEachSpawn(listener: (options: SpawnOptions) => void): void {
  subscribe("child_process", (message) => {
    const child = (message as { process: ChildProcess }).process;
    const { spawn } = child;
    child.spawn = function (options) {
      Reflect.deleteProperty(child, "spawn");
      listener(options);
      return spawn.call(this, options);
    };
  });
}
