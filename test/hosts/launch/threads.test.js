import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { library, linesOf } from "../runtime/support.js";
import { FILES, main } from "./support.js";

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
