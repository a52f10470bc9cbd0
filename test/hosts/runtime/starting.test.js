import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, createProject } from "../../support/project.js";
import {
  activator,
  base,
  createApp,
  GREETER,
  installed,
  library,
  linesOf,
  provider,
  register,
  runApp,
  saying,
} from "./support.js";

const app = (descriptor) => ({ "app/module-info.json": { ...base["app/module-info.json"], ...descriptor } });
const idle = { "idle/module-info.json": { name: "idle", activator: "./a.js" }, "idle/a.js": activator("idle") };

test("run passes on arguments and the program's status", (t) => {
  const project = createApp(t, {}, "log(JSON.stringify(process.argv.slice(1)));\nprocess.exitCode = 7;");
  const result = project.mortise("run", "app", "one", "--", "--trace", "two words");
  assert.deepEqual(JSON.parse(result.stdout), [project.path("app/main.js"), "one", "--trace", "two words"]);
  assert.equal(result.stderr, "");
  assert.equal(result.status, 7);
});

test("a CommonJS main file is the main module", (t) => {
  const files = {
    ...app({ main: "./main.cjs" }),
    "app/main.cjs": 'console.log(require.main === module, require("api").Greeter.id);',
  };
  assert.deepEqual(runApp(t, files), [`true ${GREETER}`]);
});

for (const [main, source] of [
  ["main.js", 'throw new TypeError("boom");'],
  ["main.cjs", 'throw new TypeError("boom");'],
  ["main.js", 'Promise.reject(new TypeError("boom"));'],
  ["main.js", "await new Promise(() => {});"],
]) {
  test(`${source} in ${main} ends as under plain Node`, (t) => {
    const project = createApp(t, { ...app({ main: `./${main}` }), [`app/${main}`]: source });
    const outcome = ({ status, stderr }) => [status, stderr.split("\n").slice(0, 6)];
    assert.deepEqual(outcome(project.mortise("run", "app")), outcome(project.node([`app/${main}`])));
  });
}

test("run resolves only what the module needs, and --add names more", (t) => {
  const project = createApp(t, idle, "log(self.layer.modules.map((module) => module.name).join());");
  assert.deepEqual(linesOf(project.mortise("run", "app")), ["api,app,english,french"]);
  assert.deepEqual(linesOf(project.mortise("run", "app", "--add", "idle")), [
    "start idle",
    "api,app,english,french,idle",
    "stop idle",
  ]);
});

test("a broken graph is shown with its place, and exits 1", (t) => {
  const result = createApp(t, app({ requires: ["apj"] })).mortise("run", "app");
  assert.equal(result.status, 1);
  assert.match(
    result.stderr,
    /error\[module-not-found\] app requires apj.*\n {2}app\/module-info\.json:4:5\n {2}4 \|.*\n.*\^+\n {2}hint: did you mean "api"/,
  );
});

test("a wrong request to run is explained", (t) => {
  const project = createApp(t, { "gone/module-info.json": { name: "@x/gone", main: "./main.js" } });
  const failure = (...args) => {
    const { status, stderr } = project.mortise("run", ...args);
    return `${status} ${stderr}`;
  };
  assert.equal(
    failure("apq"),
    '2 error[module-not-found] the project has no module apq\n  hint: did you mean "api"?\n',
  );
  assert.match(failure("./gone"), /^2 .*\n {2}hint: name the module and not its folder: @x\/gone/);
  assert.match(failure("api"), /^2 error\[usage\] api has no main file/);
  assert.match(
    failure("@x/gone"),
    /^1 error\[missing-file\] the main file of @x\/gone, gone\/main\.js, does not exist/,
  );
});

test("a module without main runs its activators", (t) => {
  assert.deepEqual(linesOf(createApp(t, idle).mortise("run", "idle")), ["start idle", "stop idle"]);
});

test("--trace prints resolution, binding and lifecycle", (t) => {
  const { stderr } = createApp(t, idle, 'await self.load(Greeter).get("french");').mortise(
    "run",
    "app",
    "--trace",
    "--add",
    "idle",
  );
  assert.deepEqual(
    stderr
      .replace(/^mortise \d+ms \[main\] /gm, "")
      .trim()
      .split("\n"),
    [
      "resolved api 1.0.0: required by app",
      "resolved app: a root",
      `resolved english: provides ${GREETER} to app`,
      `resolved french: provides ${GREETER} to app`,
      "resolved idle: a root",
      `bound ${GREETER} for app: english, french`,
      "starting idle",
      "started idle",
      "opened the layer",
      `created the provider french of ${GREETER}`,
      "stopping idle",
      "stopped idle",
      "closed the layer",
    ],
  );
});

test("register starts the whole project around a script, and stops it at the end", (t) => {
  const project = createApp(
    t,
    { ...idle, ...installed("mortise") },
    'log(await greetings(), await codeOf(() => import("english")), process.listenerCount("SIGINT"));',
  );
  const expected = ["start idle", "hello,salut not-readable 0", "stop idle"];
  assert.deepEqual(linesOf(project.node(["--import", "mortise/register", "app/main.js"])), expected);
  assert.deepEqual(
    linesOf(project.node(["--import", register, project.path("app/main.js")], { cwd: createProject(t).root })),
    expected,
  );
});

test("register refuses a broken graph, and MORTISE_WARN tolerates a refused import", (t) => {
  const project = createApp(t, {}, 'await import("../english/p.js");\nlog("ran");');
  const warned = project.node(["--import", register, "app/main.js"], { env: { MORTISE_WARN: "1" } });
  assert.deepEqual([warned.status, warned.stdout], [0, "ran\n"]);
  assert.match(warned.stderr, /^warning\[not-readable\]/);

  project.write(app({ requires: ["absent"] }));
  const refused = project.node(["--import", register, "app/main.js"]);
  assert.deepEqual([refused.status, refused.stdout], [1, ""]);
  assert.match(refused.stderr, /^error\[module-not-found\] app requires absent/);
});

test("under register, the program's own threads are policed but start nothing again", (t) => {
  const project = createApp(
    t,
    {
      ...idle,
      "app/thread.ts":
        'import { parentPort } from "node:worker_threads";\nparentPort!.postMessage(await import("english").catch((error) => error.code));',
    },
    'new (await import("node:worker_threads")).Worker("./app/thread.ts").on("message", log);',
  );
  assert.deepEqual(linesOf(project.node(["--import", register, "app/main.js"])), [
    "start idle",
    "not-readable",
    "stop idle",
  ]);
});

function script(t, files, body) {
  const project = createApp(t, {
    ...files,
    "script.js": `import { boot, defineProvider, defineService, moduleOf } from ${JSON.stringify(library)};\n${body}`,
  });
  return project.node(["script.js"]);
}

test("boot gives the application, installs no handlers, and lets go on close", (t) => {
  const result = script(
    t,
    {
      ...idle,
      "app/peek.js": "export default (specifier) => import(specifier).then(() => 'allowed', (error) => error.code);",
    },
    `const handlers = () => ["SIGINT", "SIGTERM", "beforeExit", "uncaughtException"].map((name) => process.listenerCount(name)).join("");
const app = await boot({ root: new URL(".", import.meta.url) });
const { Greeter } = await app.module("app").import("api");
const peek = (await app.module("app").import("./peek.js")).default;
console.log(app.layers.map((layer) => layer.name).join(), app.module("api").version, (await app.module("app").load(Greeter).first()).greet());
console.log(handlers(), await peek("../english/p.js"));
await Promise.all([app.close(), app.close()]);
console.log(await peek("../french/p.js"));`,
  );
  assert.deepEqual(linesOf(result), ["start idle", "main 1.0.0 hello", "0000 not-readable", "stop idle", "allowed"]);
});

test("after a second boot, a file that Node has kept speaks for the new application", (t) => {
  const result = script(
    t,
    {
      "app/greeting.js": `import { moduleOf } from "mortise";
import { Greeter } from "api";
const greeters = moduleOf(import.meta).load(Greeter);
export const greeting = async () => (await greeters.first()).greet();`,
    },
    `let greeting;
for (const word of ["one", "two"]) {
  const app = await boot({ module: "app", fakes: [defineProvider(defineService("${GREETER}"), () => ({ greet: () => word }))] });
  ({ greeting } = await app.module("app").import("./greeting.js"));
  console.log(await greeting(), app.layers[0].modules.map((module) => module.name).join());
  await app.close();
}
console.log(await greeting().catch((error) => error.code));`,
  );
  assert.deepEqual(linesOf(result), ["one api,app", "two api,app", "layer-closed"]);
});

test("two projects run side by side, each under its own graph", (t) => {
  const other = createApp(t, { ...provider("french", "french", saying("bonjour"), { priority: 1 }) });
  const result = script(
    t,
    {},
    `for (const app of [await boot(), await boot({ root: ${JSON.stringify(other.root)} })]) {
  const { Greeter } = await app.module("app").import("api");
  console.log((await app.module("app").load(Greeter).first()).greet(), moduleOf(app.root + "/app/main.js") === app.module("app"));
}`,
  );
  assert.deepEqual(linesOf(result), ["hello true", "bonjour true"]);
});

test("boot explains what it can't do", (t) => {
  const result = script(
    t,
    app({ requires: ["absent", "missing"], uses: [] }),
    `const said = (error) => console.log(error.code, error.diagnostics?.length ?? error.message.split("\\n").at(-1).trim());
try { moduleOf(import.meta); } catch (error) { said(error); }
for (const options of [{}, { rot: "." }, { root: "nowhere" }, { module: "api", fakes: [{}] }]) await boot(options).catch(said);
await boot({ module: "api" });
for (const file of ["script.js", "app/main.js"]) try { moduleOf(file); } catch (error) { said(error); }`,
  );
  assert.deepEqual(linesOf(result), [
    "not-running hint: start it with `mortise run` or `node --import mortise/register`, or await boot() before importing it",
    "module-not-found 2",
    'usage hint: did you mean "root"?',
    "usage hint: give the project's root folder",
    "usage fakes must be a list of what defineProvider gives, not [ {} ]",
    "module-not-found hint: move it into a folder that has a module-info.json",
    "module-not-found hint: require it, or start with --add app",
  ]);
});

test("CommonJS can require mortise, which by itself changes nothing", (t) => {
  const project = createApp(t, {
    ...installed("mortise"),
    "script.cjs": `const Module = require("node:module");
const state = () => [Module._resolveFilename, Module.prototype.require, Object.getOwnPropertySymbols(globalThis).length, process.eventNames().length];
const before = state();
const { boot } = require("mortise");
console.log(state().every((value, index) => value === before[index]));
boot().then((app) => console.log(require("api").Greeter.id, app.module("app").name));`,
  });
  assert.deepEqual(linesOf(project.node(["script.cjs"])), ["true", `${GREETER} app`]);
});

test("events go to diagnostics channels", (t) => {
  const result = script(
    t,
    idle,
    `const { subscribe } = await import("node:diagnostics_channel");
for (const topic of ["resolve", "bind", "lifecycle"]) subscribe("mortise:" + topic, (event) => /app|idle/.test(event.module) && console.log(topic, JSON.stringify(event)));
await boot({ module: "app", add: ["idle"] });`,
  );
  assert.deepEqual(linesOf(result), [
    'resolve {"layer":"main","module":"app"}',
    'resolve {"layer":"main","module":"idle"}',
    `bind {"providers":["english","french"],"passedOver":[],"layer":"main","module":"app","service":"${GREETER}"}`,
    'lifecycle {"type":"starting","layer":"main","module":"idle"}',
    "start idle",
    'lifecycle {"type":"started","layer":"main","module":"idle"}',
  ]);
});

test("--root runs a project from elsewhere", (t) => {
  const project = createApp(t, {}, "log(await greetings());");
  assert.deepEqual(linesOf(createProject(t).node([cli, "run", "app", "--root", project.root])), ["hello,salut"]);
});
