import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, createProject } from "../../support/project.js";
import { linesOf } from "../runtime/support.js";
import { FILES, main } from "./support.js";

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
