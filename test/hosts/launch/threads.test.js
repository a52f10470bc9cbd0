import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, createProject } from "../../support/project.js";
import { library, linesOf } from "../runtime/support.js";

const FILES = {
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

const main = (body) => ({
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

/** The lines under `run` and in an image, both started from another folder and with a flag that no thread may be given. */
function runBothWays(t, body) {
  const project = createProject(t, { ...FILES, ...main(body) });
  const options = { cwd: createProject(t).root };
  const fromSource = project.node(["--max-old-space-size=900", cli, "run", "app", "--root", project.root], options);
  const linked = project.mortise("link", "app", "--out", "image");
  assert.equal(linked.status, 0, linked.stderr);
  assert.deepEqual(linesOf(project.node([project.path("image/main.mjs")], options)), linesOf(fromSource));
  return linesOf(fromSource);
}

test("threads run TypeScript and module names, and no activators", (t) => {
  const lines = runBothWays(
    t,
    `await show(new Worker(at("./job.js"), { argv: ["one"], execArgv: [], env: {} }));
await show(new Worker(fileURLToPath(at("./old.cts"))));
await show(new Worker(at("./nested.ts")));
await show(run(at("./job.ts").href));
await show(run(at("./job.js").href, { execArgv: ["--import", import.meta.resolve("mortise/register")] }));
await show(new Worker('"use strict"; if ((function () { return this; })()) throw 1; import(' + JSON.stringify(at("./job.ts")) + ")", { eval: true }));
await show(new Worker(at("./absent.ts")));
try { new Worker("job.ts"); } catch (error: any) { console.log(error.code); }`,
  );
  assert.match(lines.splice(7, 1)[0], /MODULE_NOT_FOUND/);
  assert.deepEqual(lines, [
    "activator",
    "job app one",
    "job true",
    "nested job app",
    "job app",
    "job app",
    "job app",
    "ERR_WORKER_PATH",
  ]);
});

test("a cluster worker runs the activators again, and a forked file only if it is given register", (t) => {
  const lines = runBothWays(
    t,
    `if (cluster.isPrimary) {
  cluster.setupPrimary({ execArgv: ["--title", "worker"] });
  await show(cluster.fork());
  await show(fork(at("./job.js"), ["forked"]));
  await show(fork(at("./job.ts"), { execArgv: ["--import", import.meta.resolve("mortise/register")] }));
  await show(fork(at("./whole.js"), { cwd: null }));
} else {
  process.send!("worker " + process.execArgv.join(" "), () => process.disconnect());
}`,
  );
  assert.deepEqual(lines, [
    "activator",
    "activator",
    "worker --title worker",
    "job app forked",
    "activator",
    "job app",
    "activator",
    "job app",
  ]);
});

test("a thread is under the access rule, and under --warn", (t) => {
  const project = createProject(t, {
    ...FILES,
    ...main('await show(new Worker(at("./peek.js")));'),
    "app/peek.js": 'import "../secret/index.js";\n(await import("node:worker_threads")).parentPort.postMessage("ran");',
  });
  assert.deepEqual(linesOf(project.mortise("run", "app")), ["activator", "not-readable"]);
  const warned = project.mortise("run", "app", "--warn");
  assert.equal(warned.stdout, "activator\nran\n");
  assert.match(warned.stderr, /^warning\[not-readable\]/);
});

test("the cluster workers of a module without a main file run its activators", (t) => {
  const project = createProject(t, {
    "app/module-info.json": { name: "app", activator: "./activator.mts" },
    "app/activator.mts": `import cluster from "node:cluster";
export function start(): void {
  console.log(cluster.isPrimary ? "primary" : "worker", process.argv.slice(2).join());
  if (cluster.isPrimary) cluster.fork();
  else setImmediate(() => cluster.worker!.disconnect());
}`,
  });
  assert.deepEqual(linesOf(project.mortise("run", "app", "word")), ["primary word", "worker word"]);
});

test("under boot, a thread with register belongs to the project that was booted", (t) => {
  const project = createProject(t, {
    ...FILES,
    ...main(
      'await show(run(at("./job.ts").href, { execArgv: ["--import", import.meta.resolve("mortise/register")] }));',
    ),
    "script.js": `const app = await (await import(${JSON.stringify(library)})).boot({ root: new URL(".", import.meta.url) });
await app.module("app").import("./main.ts");`,
  });
  const result = project.node([project.path("script.js")], { cwd: createProject(t).root });
  assert.deepEqual(linesOf(result), ["activator", "job app"]);
});
