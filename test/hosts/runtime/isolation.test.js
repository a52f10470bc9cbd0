import assert from "node:assert/strict";
import { test } from "node:test";
import { activator, createHost, GREETER, plugin, provider, runHost, saying } from "./support.js";

const open = (options = "") =>
  `const plugins = await self.layer.openPlugins("extra", { isolation: "worker", ${options} });\n`;
const GET = 'const remote = await self.load(Greeter).get("remote");\n';
const BLOCK = "const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);\n";
const IMPORTS =
  'import { defineProvider, defineService, moduleOf } from "mortise";\nimport { Greeter } from "api";\nconst self = moduleOf(import.meta);\n';

test("methods are called by promise, data is copied, and errors keep their class, fields, cause and stack", (t) => {
  const source = `import { isMainThread } from "node:worker_threads";
class Base { inherited(): boolean { return isMainThread; } }
export default class extends Base {
  label = "copied";
  #count = 0;
  count() { return ++this.#count; }
  echo(...values: unknown[]) { return values; }
  leak() { return () => {}; }
  fail() {
    throw Object.assign(new RangeError("too far", { cause: new Error("deep") }), { code: "E_FAR", callback() {} });
  }
  failOddly() { throw undefined; }
}`;
  const lines = runHost(
    t,
    { ...plugin("remote", "", { with: "./r.ts" }), "extra/remote/r.ts": source },
    `${open()}${GET}log(remote.label, remote.count() instanceof Promise, await remote.count(), await remote.inherited(), remote.absent);
log(await remote.echo(new Map([[1, 2n]]), Buffer.from("a")));
const error = await errorOf(remote.fail);
log(error instanceof RangeError, error.message, error.code, error.cause.message, /r\\.ts:\\d+/.exec(error.stack)[0], await errorOf(remote.failOddly));
for (const call of [() => remote.echo(() => {}), remote.leak]) log((await errorOf(call)).message.split(":")[0]);
log(await (await self.load(Greeter).providers()[0].create()).count(), states(plugins));`,
  );
  assert.deepEqual(lines, [
    "copied true 2 false undefined",
    "[ Map(1) { 1 => 2n }, <Buffer 61> ]",
    "true too far E_FAR deep r.ts:10 undefined",
    "the arguments of echo() of the provider remote can't be copied to another thread",
    "the result of leak() can't be copied to another thread",
    "1 remote:active",
  ]);
});

test("a typed array arrives in a buffer of its own, and an error as the nearest class that is known", (t) => {
  const source = `import { Configuration } from "mortise";
export const date = new Date(7);
export default {
  echo: (...values) => values,
  abort: () => AbortSignal.abort().throwIfAborted(),
  resolve: () => Configuration.resolve({ roots: ["absent"] }),
  refuse() { throw new (class extends TypeError { name = "Refusal"; })(); },
};`;
  const provides = ["remote", "date"].map((id) => ({
    service: GREETER,
    id,
    with: id === "date" ? "./p.js#date" : "./p.js",
  }));
  const lines = runHost(
    t,
    plugin("remote", source, {}, { provides }),
    `${open()}${GET}const views = await remote.echo(new Float64Array([1]), new Uint8Array([1, 2]), new DataView(new ArrayBuffer(3)));
log(views.map((view) => view.constructor.name + view.buffer.byteLength).join(), views[0][0], +(await self.load(Greeter).get("date")));
const { ResolutionError } = await import("mortise");
const [aborted, unresolved, refused] = await Promise.all([remote.abort, remote.resolve, remote.refuse].map(errorOf));
log(aborted instanceof DOMException, aborted.name, aborted.code, unresolved instanceof ResolutionError, unresolved.diagnostics.length);
log(refused instanceof TypeError, refused.name);`,
  );
  assert.deepEqual(lines, ["Float64Array8,Uint8Array2,DataView3 1 7", "true AbortError 20 true 1", "true Refusal"]);
});

test("an ES module in a worker sees nothing of CommonJS, and a real file as the main one", (t) => {
  const source = `import { existsSync } from "node:fs";
export default [...new Set([typeof require, typeof module, typeof exports, typeof __filename, typeof __dirname]), existsSync(process.argv[1])];`;
  assert.deepEqual(runHost(t, plugin("remote", source), `${open()}${GET}log(remote.join());`), ["undefined,true"]);
});

test("a worker calls the host's own instances, under the same access rule", (t) => {
  const source = `${IMPORTS}export default { async greet() {
  const english = await self.load(Greeter).get("english");
  const error = await english.fail().catch((error) => error);
  const refused = await import("../../api/secret.cjs").catch((error) => error.code);
  return [await english.count(), error.message, /english.p\\.js/.test(error.stack), refused, self.load(Greeter).providers().map((p) => p.id)].join(" ");
} };`;
  const lines = runHost(
    t,
    {
      ...plugin("remote", source, {}, { uses: [GREETER] }),
      ...provider(
        "english",
        "english",
        'let count = 0;\nexport default { count: () => ++count, fail() { throw new Error("host"); } };',
      ),
    },
    `${open()}${GET}(await self.load(Greeter).get("english")).count();\nlog(await remote.greet());`,
  );
  assert.deepEqual(lines, ["2 host true not-exported remote,english"]);
});

test("a worker sees the plugins that extend it come and go", (t) => {
  const lines = runHost(
    t,
    {
      ...plugin(
        "remote",
        `${IMPORTS}export default { greet: async () => (await Promise.all((await self.load({ id: "remote#Part" }).all()).map((part) => part()))).join() };`,
        {},
        { uses: ["remote#Part"], exports: { ".": "./word.js" } },
      ),
      "extra/remote/word.js": 'export const word = "part";',
      "extra/part/module-info.json": {
        name: "part",
        requires: ["remote"],
        provides: [{ service: "remote#Part", with: "./p.js" }],
      },
      "extra/part/p.js": 'import { word } from "remote";\nexport default () => word;',
    },
    `${open()}${GET}log(await remote.greet());\nawait plugins.unload("part");\nlog("[" + (await remote.greet()) + "]");`,
  );
  assert.deepEqual(lines, ["part", "[]"]);
});

test("a worker's lifecycle runs in order with the host's, and its instances are disposed", (t) => {
  const lines = runHost(
    t,
    {
      ...plugin(
        "remote",
        'let count = 0;\nexport default class { n = ++count; [Symbol.dispose]() { console.log("dispose", this.n); } }',
        {},
        { activator: "./a.js" },
      ),
      "extra/remote/a.js": activator("remote"),
    },
    `${open()}${GET}await (await self.load(Greeter).providers()[0].create())[Symbol.asyncDispose]();\nlog("main");`,
  );
  assert.deepEqual(lines, ["start remote", "dispose 2", "main", "stop remote", "dispose 1"]);
});

for (const [title, fault, options, reason] of [
  ["process.exit", "process.exit(3);", "", "has exited with status 3"],
  ["an uncaught error", 'setTimeout(() => { throw new Error("stray"); });', "", "has died of an uncaught error: stray"],
  [
    "an endless loop",
    "for (;;);",
    "callTimeout: 100",
    "is stuck in a loop: wait() of the provider remote did not finish within 100 ms",
  ],
  [
    "a Map that grows and grows",
    "const kept = new Map(); setInterval(() => { for (let i = 0; i < 20_000; i++) kept.set(kept.size, {}); }, 5);",
    "memoryLimit: 64, callTimeout: Infinity",
    "has run out of its 64 MB of memory",
  ],
  [
    "too much memory",
    "for (const kept = []; ; ) kept.push(new Array(10_000).fill(0.5));",
    "memoryLimit: 64, callTimeout: Infinity",
    "has run out of its 64 MB of memory",
  ],
]) {
  test(`${title} fails that plugin and its dependents only, and rejects its pending calls`, (t) => {
    const source = `export default { greet: () => "back", wait: () => new Promise(() => {}), misbehave() { ${fault} return this.wait(); } };`;
    const lines = runHost(
      t,
      {
        ...plugin("remote", source),
        ...plugin("dependent", saying("x"), {}, { requires: ["api", "remote"] }),
        "calm/module-info.json": provider("calm", "calm", "")["calm/module-info.json"],
        "calm/p.js": saying("calm"),
      },
      `await self.layer.open({ modules: ["calm"] });
${open(options)}${GET}const errors = await Promise.all([remote.wait, remote.misbehave].map(errorOf));
log(errors.map((error) => error.code).join(), await codeOf(remote.greet), states(plugins), await greetings());
log(plugins.list()[1].error.message);
await plugins.reload("remote");
log(states(plugins));`,
    );
    assert.deepEqual(lines, [
      "worker-failed,worker-failed worker-failed dependent:failed,remote:failed calm,hello",
      `the worker of remote ${reason}`,
      "dependent:active,remote:active",
    ]);
  });
}

test("a call that is only late is rejected, and the plugin lives", (t) => {
  const lines = runHost(
    t,
    plugin("remote", "export default { wait: () => new Promise(() => {}) };"),
    `${open("callTimeout: 50")}${GET}log(await codeOf(remote.wait), states(plugins));\nawait plugins.close();\nlog(await codeOf(remote.wait));`,
  );
  assert.deepEqual(lines, ["call-timeout remote:active", "layer-closed"]);
});

test("the time that the host is busy doesn't count against a worker", (t) => {
  // The host blocks until the answer is on its way, which the worker can only tell from a later turn.
  const source = `import { writeFileSync } from "node:fs";
export default { greet: () => void setImmediate(() => writeFileSync("answered", "")), wait: () => new Promise(() => {}) };`;
  const lines = runHost(
    t,
    plugin("remote", source),
    `${BLOCK}${open("callTimeout: 50")}${GET}const greeted = codeOf(remote.greet);
do block(60); while (!fs.existsSync("answered"));
log(await greeted);
const waited = codeOf(remote.wait);
setTimeout(() => setImmediate(block, 1100), 50);
log(await waited, states(plugins));`,
  );
  assert.deepEqual(lines, ["allowed", "call-timeout remote:active"]);
});

test("any number of calls may wait without a time limit", (t) => {
  const body = `${open("callTimeout: Infinity")}${GET}log((await Promise.all(Array.from({ length: 20 }, remote.greet))).length);`;
  assert.deepEqual(runHost(t, plugin("remote", saying("hoi")), body), ["20"]);
});

const starting = (name, body) => ({
  ...plugin(name, "", {}, { activator: "./a.js" }),
  [`extra/${name}/a.js`]: `export function start() { ${body} }`,
});

test("an activator that throws or exits in a worker fails its plugin", (t) => {
  const lines = runHost(
    t,
    { ...starting("a", 'throw new Error("no");'), ...starting("b", "process.exit(0);") },
    `${open()}for (const { error } of plugins.list()) log(error.message);`,
  );
  assert.deepEqual(lines, [
    "the activator of a (extra/a/a.js) failed to start: no",
    "the worker of b has exited with status 0",
  ]);
});

test("an activator that loops in a worker is named", (t) => {
  // The limit covers loading the activator too, so it grows until the machine has got as far as the loop.
  const lines = runHost(
    t,
    starting("c", 'process.getBuiltinModule("fs").writeFileSync("looping", ""); for (;;);'),
    `for (let timeout = 300; !fs.existsSync("looping"); timeout *= 4) {
  ${open("timeout")}  log(plugins.list()[0].error.message.replace(timeout, "N"));
}`,
  );
  assert.equal(
    lines.at(-1),
    "the worker of c is stuck in a loop: the activator of c did not finish starting within N ms",
  );
});

test("a provider that fails in a worker gives provider-failed with its own error", (t) => {
  const lines = runHost(
    t,
    plugin("remote", 'throw new Error("no dictionary");'),
    `${open()}const error = await errorOf(greetings);\nlog(error.code, error.cause.message);`,
  );
  assert.deepEqual(lines, ["provider-failed no dictionary"]);
});

test("a crash of a layer that the program opened is warned of", (t) => {
  const project = createHost(
    t,
    plugin("remote", "export default { greet: () => process.exit(1) };"),
    `const layer = await self.layer.open({ modules: ["extra/remote"], isolation: "worker" });
log(await codeOf(() => layer.module("remote").import("./p.js")), await codeOf(greetings), layer.isOpen);`,
  );
  const { status, stdout, stderr } = project.mortise("run", "app");
  assert.deepEqual([status, stdout], [0, "usage worker-failed false\n"]);
  assert.equal(stderr, "warning[worker-failed] the worker of remote has exited with status 1\n");
});

test("a worker that is over its memory limit halts, even while the host is too busy to end it", (t) => {
  const source = `import { appendFileSync, existsSync } from "node:fs";
let kept;
function turn() {
  if (!existsSync("busy")) return;
  kept ??= new Array(5_000_000).fill(0.5);
  appendFileSync("turns", ".");
}
export default { grow: () => void setInterval(turn, 5) };`;
  const lines = runHost(
    t,
    { ...plugin("remote", source), turns: "" },
    `${BLOCK}${open("memoryLimit: 40")}${GET}await remote.grow();
fs.writeFileSync("busy", "");
for (let seen = ""; !seen || seen !== fs.readFileSync("turns", "utf8"); block(300)) seen = fs.readFileSync("turns", "utf8");
log((await next(plugins, "failed")).error.message);`,
  );
  assert.deepEqual(lines, ["the worker of remote has run out of its 40 MB of memory"]);
});

test("a memory limit that is too small for any thread fails only the plugin", (t) => {
  const body = `${open("memoryLimit: 0.1")}log((await next(plugins, "failed")).error.message);`;
  assert.deepEqual(runHost(t, plugin("remote", ""), body), [
    "the worker of remote has run out of its 0.1 MB of memory",
  ]);
});

test("garbage doesn't count against the memory limit", (t) => {
  const source = "let kept;\nexport default { churn() { kept = new Array(1_000_000).fill(0.5); } };";
  const lines = runHost(
    t,
    plugin("remote", source),
    `${open("memoryLimit: 64")}${GET}for (let round = 0; round < 40; round++) await remote.churn();\nlog(states(plugins));`,
  );
  assert.deepEqual(lines, ["remote:active"]);
});
