// The entry point of the thread that an isolated layer runs in.
import { fileURLToPath } from "node:url";
import { parentPort, workerData } from "node:worker_threads";
import { redirectWrites } from "../../node-internals/index.js";
import { subscribe } from "../events.js";
import { Channel } from "./channel.js";
import { watchOwnHeap } from "./memory.js";
import { Mirror } from "./mirror.js";
import type { HostCalls, WorkerCalls, WorkerSetup } from "./protocol.js";
import { serveInstances } from "./served-instances.js";
import { packError } from "./wire.js";

// As in a thread that was started from a file: code that asks whether it is the main file expects a path here.
process.argv[1] = fileURLToPath(import.meta.url);

const setup = workerData as WorkerSetup;
const host = new Channel<HostCalls>(parentPort!, () => calls);
const mirror = new Mirror(setup, host);
const lookAtHeap = watchOwnHeap(setup.memoryLimit, () => host.tell("outOfMemory"));
const services = serveInstances(() => mirror.isolatedLayer);

const calls: WorkerCalls = {
  ...services,
  invoke(...call) {
    // Otherwise the garbage of many quick calls could look to the host like one that runs away.
    lookAtHeap();
    return services.invoke(...call);
  },
  mirror: (layers) => mirror.update(layers),
  start: () => mirror.isolatedLayer.start(),
  stop: async () => (await mirror.isolatedLayer.shutDown()).map((failure) => packError(failure)),
  ping() {},
};

// Node's own forwarding would let output fall behind the replies, and lose it when the thread ends.
for (const stream of ["stdout", "stderr"] as const) {
  redirectWrites(stream, (bytes) => host.tell("write", stream, bytes));
}

subscribe("bind", (event) => host.tell("publish", "bind", event));
subscribe("lifecycle", ({ error, ...event }) => {
  // The host tells of layers, and of the providers that fail its consumers, itself.
  const isTheHosts = !event.module || (event.type === "failed" && event.service);
  if (!isTheHosts) host.tell("publish", "lifecycle", event, error && packError(error));
});
