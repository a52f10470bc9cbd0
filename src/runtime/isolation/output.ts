// A worker's stdout and stderr travel with its calls. Node's own forwarding would let them fall behind the replies,
// and lose them when the thread ends.
import type { Worker } from "node:worker_threads";

const STREAMS = ["stdout", "stderr"] as const;

export type WriteOutput = (stream: (typeof STREAMS)[number], chunk: Uint8Array) => void;

/** For the worker. */
export function divertOutput(write: WriteOutput): void {
  for (const stream of STREAMS) {
    process[stream]._writev = (chunks, done) => {
      for (const { chunk, encoding } of chunks) {
        write(stream, typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk);
      }
      done();
    };
  }
}

function ignore(): void {}

/** For the host. As with `console.log`, a stream that fails, such as a closed pipe, is no crash. */
export const writeOutput: WriteOutput = (name, chunk) => {
  const stream = process[name];
  stream.write(chunk, (error) => {
    if (error && !stream.listeners("error").includes(ignore)) stream.once("error", ignore);
  });
};

/**
 * For the host. While Node pipes into a stream, its errors are fatal even to the host's own `console.log`. The options
 * `stdout` and `stderr` of a worker would prevent that too, but reading would then keep the process alive.
 */
export function unpipeOutput(worker: Worker): void {
  for (const stream of STREAMS) {
    worker[stream].unpipe(process[stream]);
    // What the thread writes before it diverts its output.
    worker[stream].on("data", (chunk: Uint8Array) => writeOutput(stream, chunk)).resume();
  }
}
