import assert from "node:assert/strict";
import { test } from "node:test";
import { activator, base, createApp, GREETER, provider, runApp, runUntilSignal } from "./support.js";

/** Gives api, english and app activators, each of which may do more. */
const activators = (more = {}) =>
  Object.fromEntries(
    ["api", "english", "app"].flatMap((name) => [
      [`${name}/module-info.json`, { ...base[`${name}/module-info.json`], activator: "./a.js" }],
      [`${name}/a.js`, activator(name, more[name])],
    ]),
  );
const STARTS = "start api\nstart english\nstart app\n";
const STOPS = "stop app\nstop english\nstop api\n";
const SERVE = 'setInterval(() => {}, 1000);\nlog("serving");';

test("a provider that requires its consumer starts after it", (t) => {
  const files = {
    ...activators(),
    "english/module-info.json": { ...base["english/module-info.json"], requires: ["api", "app"], activator: "./a.js" },
  };
  assert.deepEqual(runApp(t, files), [
    "start api",
    "start app",
    "start english",
    "stop english",
    "stop app",
    "stop api",
  ]);
});

test("stopping aborts the signal, calls stop, and then undoes the rest in reverse", (t) => {
  const lines = runApp(
    t,
    {
      ...activators({
        english: {
          start:
            'context.signal.onabort = () => console.log("abort"); context.onClose(() => console.log("activator onClose"));',
        },
      }),
      "english/p.js": `export default class {
  constructor({ onClose }) { onClose(async () => { await null; console.log("provider onClose"); }); }
  greet() {}
  async [Symbol.asyncDispose]() { await new Promise((resolve) => setTimeout(resolve)); console.log("dispose"); }
}`,
    },
    "await greetings();",
  );
  assert.deepEqual(lines.slice(3), [
    "stop app",
    "abort",
    "stop english",
    "dispose",
    "provider onClose",
    "activator onClose",
    "stop api",
  ]);
});

test("every instance is disposed once: shared, created, or disposed by its caller", (t) => {
  const lines = runApp(
    t,
    {
      "english/p.js":
        'let count = 0;\nexport default class { n = ++count; [Symbol.dispose]() { console.log("dispose", this.n); } }',
      "french/module-info.json": {
        name: "french",
        requires: ["api"],
        provides: ["a", "b"].map((id) => ({ service: GREETER, with: "./p.js", id })),
      },
      "french/p.js": 'export default { [Symbol.dispose]() { console.log("dispose value"); } };',
    },
    `await self.load(Greeter).all();
const [english] = self.load(Greeter).providers();
await english.create();
(await english.create())[Symbol.dispose]();
log("end");`,
  );
  assert.deepEqual(lines, ["dispose 3", "end", "dispose value", "dispose 2", "dispose 1"]);
});

test("an instance with both kinds of disposal is disposed once, by either", (t) => {
  const source = `let count = 0;
export default class {
  n = ++count;
  [Symbol.dispose]() { console.log("dispose", this.n); }
  async [Symbol.asyncDispose]() { this[Symbol.dispose](); }
}`;
  const lines = runApp(
    t,
    { "english/p.js": source },
    `const [english] = self.load(Greeter).providers();
for (const key of [Symbol.dispose, Symbol.asyncDispose]) await (await english.create())[key]();
await english.create();
log("end");`,
  );
  assert.deepEqual(lines, ["dispose 1", "dispose 2", "end", "dispose 3"]);
});

test("an activator may be CommonJS or a default export", (t) => {
  const files = {
    ...provider("english", "english", "", {}, { activator: "./a.cjs" }),
    "english/a.cjs": 'module.exports = { word: "common", start() { console.log(this.word); } };',
    ...provider("french", "french", "", {}, { activator: "./a.ts" }),
    "french/a.ts": 'export default { start(): void {}, stop() { console.log("default"); } };',
  };
  assert.deepEqual(runApp(t, files), ["common", "default"]);
});

test("a failed start rolls back what had started, and main never runs", (t) => {
  const start =
    'context.onClose(() => console.log("undo app")); setInterval(() => {}, 1000); throw new Error("no port");';
  const { status, stdout, stderr } = createApp(t, activators({ app: { start } }), 'log("main");').mortise("run", "app");
  assert.equal(stdout, `${STARTS}undo app\nstop english\nstop api\n`);
  assert.match(
    stderr,
    /^error\[start-failed\] the activator of app \(app\/a\.js\) failed to start: no port\n\nError: no port\n.*app\/a\.js:1/,
  );
  assert.equal(status, 1);
});

for (const [title, source, reason] of [
  [
    "can never finish",
    "export const start = () => new Promise(() => {});",
    /it waits for something that can never happen/,
  ],
  ["has no start", "export const begin = () => {};", /it exports no function named start/],
]) {
  test(`an activator that ${title} is named`, (t) => {
    const { status, stdout, stderr } = createApp(t, { ...activators(), "english/a.js": source }).mortise("run", "app");
    assert.deepEqual([status, stdout], [1, "start api\nstop api\n"]);
    assert.match(stderr, /the activator of english \(english\/a\.js\) failed to start/);
    assert.match(stderr, reason);
  });
}

test("a stop that throws or is stuck doesn't skip the others, and fails the run", (t) => {
  const files = activators({
    app: { stop: 'throw new Error("jammed");' },
    english: { stop: "await new Promise(() => {});" },
  });
  const { status, stdout, stderr } = createApp(t, files).mortise("run", "app");
  assert.deepEqual([status, stdout], [1, STARTS + STOPS]);
  assert.match(
    stderr,
    /error\[stop-failed\] the stop\(\) of app failed: jammed[^]*the stop\(\) of english failed: it waits/,
  );
});

test("close rejects at the end with all that failed", (t) => {
  const files = activators({ app: { stop: 'throw new Error("one");' }, api: { stop: 'throw new Error("two");' } });
  const lines = runApp(
    t,
    files,
    "const error = await errorOf(() => self.application.close());\nlog(error.code, error.cause.errors.map((each) => each.cause.message).join());",
  );
  assert.deepEqual(lines.slice(3), ["stop app", "stop english", "stop api", "stop-failed one,two"]);
});

test("modules stop when the program has nothing left to do, and not when main returns", (t) => {
  assert.deepEqual(runApp(t, activators(), 'setTimeout(log, 20, "later");').slice(3, 5), ["later", "stop app"]);
});

test("modules stop after an uncaught error, which is still shown as Node shows it", (t) => {
  const { status, stdout, stderr } = createApp(t, {
    ...activators(),
    "app/main.js": 'throw new TypeError("boom");',
  }).mortise("run", "app");
  assert.deepEqual([status, stdout], [1, STARTS + STOPS]);
  assert.match(stderr, /^file:.*app\/main\.js:1\nthrow new TypeError\("boom"\);\n *\^\n\nTypeError: boom\n/);
});

test("an error that the program handles stops nothing", (t) => {
  const lines = runApp(
    t,
    activators(),
    'process.on("uncaughtException", () => setTimeout(log, 1, "handled"));\nsetTimeout(() => { throw new Error(); });',
  );
  assert.deepEqual(lines.slice(3, 5), ["handled", "stop app"]);
});

test("process.exit lets each stop begin, and keeps its status", (t) => {
  const { status, stdout } = createApp(t, activators(), "process.exit(4);").mortise("run", "app");
  assert.deepEqual([status, stdout], [4, STARTS + STOPS]);
});

for (const [signal, status] of [
  ["SIGINT", 130],
  ["SIGTERM", 143],
]) {
  test(`${signal} closes, and ends the process`, async (t) => {
    const files = activators({ app: { stop: "await new Promise((resolve) => setTimeout(resolve, 10));" } });
    const result = await runUntilSignal(createApp(t, files, SERVE), { cue: "serving", signal });
    assert.deepEqual(result, { stdout: `${STARTS}serving\n${STOPS}`, stderr: "", status, signal: null });
  });
}

test("a signal during a start stops what had started", async (t) => {
  const files = activators({ english: { start: "await new Promise(() => setInterval(() => {}, 1000));" } });
  const result = await runUntilSignal(createApp(t, files, SERVE), { cue: "start english", signal: "SIGTERM" });
  assert.deepEqual(result, { stdout: "start api\nstart english\nstop api\n", stderr: "", status: 143, signal: null });
});

test("a second signal doesn't wait", async (t) => {
  const project = createApp(t, activators({ app: { stop: "await new Promise(() => {});" } }), SERVE);
  const result = await runUntilSignal(
    project,
    { cue: "serving", signal: "SIGINT" },
    { cue: "stop app", signal: "SIGINT", insists: true },
  );
  assert.equal(result.signal, "SIGINT");
});

test("a program's own signal handler gets to finish", async (t) => {
  const body = `const timer = setInterval(() => {}, 1000);
process.once("SIGTERM", async () => {
  await self.application.close();
  setTimeout(() => (log("drained"), clearInterval(timer)));
});
log("serving");`;
  const { stdout, status } = await runUntilSignal(createApp(t, activators(), body), {
    cue: "serving",
    signal: "SIGTERM",
  });
  assert.deepEqual([status, stdout], [0, `${STARTS}serving\n${STOPS}drained\n`]);
});

test("a signal that arrives twice at once, as under npm, still closes cleanly", (t) => {
  const files = activators({ app: { stop: "await new Promise(setImmediate);" } });
  const { status, stdout } = createApp(
    t,
    files,
    'process.emit("SIGINT", "SIGINT");\nprocess.kill(process.pid, "SIGINT");',
  ).mortise("run", "app");
  assert.deepEqual([status, stdout], [130, STARTS + STOPS]);
});
