// The entry point of the thread that an isolated layer runs in.
import { parentPort, workerData } from "node:worker_threads";
import { subscribe } from "../events.js";
import { Channel } from "./channel.js";
import { Mirror } from "./mirror.js";
import type { HostCalls, WorkerCalls, WorkerSetup } from "./protocol.js";
import { serveInstances } from "./served-instances.js";
import { packError } from "./wire.js";

const host = new Channel<HostCalls>(parentPort!, () => calls);
const mirror = new Mirror(workerData as WorkerSetup, host);

const calls: WorkerCalls = {
  ...serveInstances(() => mirror.isolatedLayer),
  mirror: (layers) => mirror.update(layers),
  start: () => mirror.isolatedLayer.start(),
  stop: async () => (await mirror.isolatedLayer.shutDown()).map((failure) => packError(failure)),
  ping() {},
};

// Node's own forwarding would let output fall behind the replies, and lose it when the thread ends.
for (const stream of ["stdout", "stderr"] as const) {
  process[stream]._writev = (chunks, done) => {
    for (const { chunk, encoding } of chunks) {
      host.tell("write", stream, typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk);
    }
    done();
  };
}

subscribe("bind", (event) => host.tell("publish", "bind", event));
subscribe("lifecycle", ({ error, ...event }) => {
  // The host tells of layers, and of the providers that fail its consumers, itself.
  const isTheHosts = !event.module || (event.type === "failed" && event.service);
  if (!isTheHosts) host.tell("publish", "lifecycle", event, error && packError(error));
});
