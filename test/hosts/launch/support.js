import { createProject } from "../../support/project.js";

export const createApp = (t, main, files) =>
  createProject(t, {
    "package.json": { type: "module" },
    "app/module-info.json": { name: "app", main: "./main.js" },
    "app/main.js": main,
    ...files,
  });

/** A program with a job in TypeScript, and a package that runs jobs in threads. */
export const FILES = {
  "package.json": { type: "module" },
  "kinds/module-info.json": { name: "kinds", exports: { ".": "./index.ts" }, activator: "./activator.ts" },
  "kinds/index.ts": 'export enum Kind { Job = "job" }',
  "kinds/activator.ts": 'export function start(): void { console.log("activator"); }',
  "secret/module-info.json": { name: "secret" },
  "secret/index.js": "",
  "app/module-info.json": { name: "app", requires: ["kinds", "pool"], main: "./main.ts" },
  "app/job.ts": `import { parentPort } from "node:worker_threads";
import { moduleOf } from "mortise";
import { Kind } from "kinds";
const answer: string = [Kind.Job, moduleOf(import.meta).name, ...process.argv.slice(2)].join(" ");
if (parentPort) parentPort.postMessage(answer);
else process.send!(answer, () => process.disconnect());`,
  "app/whole.js": 'import "mortise/register";\nawait import("./job.js");',
  "app/old.cts": `import { parentPort } from "node:worker_threads";
import { Kind } from "kinds";
parentPort!.postMessage(Kind.Job + " " + (require.main === module));`,
  "app/nested.ts": `import { parentPort, Worker } from "node:worker_threads";
new Worker(new URL("./job.ts", import.meta.url)).on("message", (answer) => parentPort!.postMessage("nested " + answer));`,
  "node_modules/pool/package.json": { name: "pool", version: "1.0.0" },
  "node_modules/pool/index.js": `const { Worker } = require("node:worker_threads");
exports.run = (job, options) => new Worker(__dirname + "/thread.js", { workerData: job, ...options });`,
  "node_modules/pool/thread.js": 'import(require("node:worker_threads").workerData);',
};

export const main = (body) => ({
  "app/main.ts": `import { fork } from "node:child_process";
import cluster from "node:cluster";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { run } from "pool";
const at = (name: string) => new URL(name, import.meta.url);
const show = async (started: any) => console.log(await once(started, "message").then(([answer]) => answer, (error) => error.code));
${body}`,
});
