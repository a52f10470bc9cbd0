import assert from "node:assert/strict";
import { test } from "node:test";
import { create } from "tar";
import { link } from "../../support/project.js";
import { activator, base, createHost, GREETER, linesOf, OPEN, plugin, provider, runHost, saying } from "./support.js";

const started = (name, more, descriptor) => ({
  ...plugin(name, saying(name), {}, { activator: "./a.js", ...descriptor }),
  [`extra/${name}/a.js`]: activator(name, more),
});
/** `theme` requires `zcore`, and says its word. */
const PAIR = {
  ...started("zcore", {}, { exports: { ".": "./word.js" } }),
  "extra/zcore/word.js": 'export const word = "old";',
  ...started("theme", {}, { requires: ["api", { module: "zcore", version: "^1" }] }),
  "extra/theme/p.js": 'import { word } from "zcore";\nexport default { greet: () => "theme-" + word };',
};
const LISTEN =
  'for (const event of ["loaded", "reloaded", "unloaded", "failed"]) plugins.on(event, ({ name }) => log(event, name));\n';
const WATCH = 'const plugins = await self.layer.openPlugins("extra", { watch: true });\n';
const write = (file, content) =>
  `fs.writeFileSync(${JSON.stringify(file)}, ${JSON.stringify(typeof content === "string" ? content : JSON.stringify(content))});\n`;

/** Packs a plugin as npm would, into `file`. */
function pack(project, file, version, word) {
  const cwd = project.path(`.packed/${version}`);
  project.write({
    ...provider(`.packed/${version}/package`, "packed", `import "api";\n${saying(word)}`),
    [`.packed/${version}/package/package.json`]: { name: "packed", version, type: "module" },
  });
  create({ file: project.path(file), cwd, gzip: true, sync: true }, ["package"]);
}

test("plugins open in dependency order, and unloading one unloads its dependents first", (t) => {
  const lines = runHost(
    t,
    PAIR,
    `${OPEN}${LISTEN}log(await greetings(), plugins.layer("theme").parents.map((layer) => layer.name).join());
await plugins.unload("zcore");
log("[" + states(plugins) + "]");
await plugins.reload("theme");
log(states(plugins));`,
  ).filter((line) => !line.startsWith("loaded"));
  assert.deepEqual(lines, [
    ...["start zcore", "start theme", "theme-old,zcore,hello zcore,host"],
    ...["stop theme", "unloaded theme", "stop zcore", "unloaded zcore", "[]"],
    ...["start zcore", "start theme", "theme:active,zcore:active"],
    ...["stop theme", "unloaded theme", "stop zcore", "unloaded zcore"],
  ]);
});

test("a reload swaps the dependents too, in one step, and stops the old ones after it", (t) => {
  const lines = runHost(
    t,
    PAIR,
    `${OPEN}await greetings();
self.load(Greeter).subscribe(({ added, removed }) => log("swap", added.length, removed.length));
${write("extra/zcore/word.js", 'export const word = "new";')}await plugins.reload("zcore");
log(await greetings());
process.exit();`,
  );
  assert.deepEqual(lines.slice(2, 8), [
    "start zcore",
    "start theme",
    "swap 2 2",
    "stop theme",
    "stop zcore",
    "theme-new,zcore,hello",
  ]);
});

test("each kind of bad plugin fails alone, with its reason in the list and in an event", (t) => {
  const lines = runHost(
    t,
    {
      ...plugin("good", saying("fine")),
      "extra/invalid/module-info.json": '{ "name": "invalid", "require": [] }',
      "extra/empty/p.js": "",
      ...plugin("half", 'import "./missing.js";'),
      ...plugin("lacking", "", { with: "./absent.js" }),
      ...plugin("future", "", {}, { requires: [{ module: "api", version: "^2" }] }),
      ...plugin("needy", "", {}, { requires: ["api", "future"] }),
      ...plugin("ping", "", {}, { requires: ["api", "pong"] }),
      ...plugin("pong", "", {}, { requires: ["api", "ping"] }),
      ...provider("extra/twin", "english", ""),
      ...plugin("thrower", "", {}, { activator: "./a.js" }),
      "extra/thrower/a.js": 'export function start() { throw new Error("no"); }',
      "extra/torn.tgz": "not an archive",
      "extra/notes.txt": "",
    },
    `${OPEN}const heard = [];
plugins.on("failed", (status) => heard.push(status.error));
await next(plugins, "loaded");
for (const { name, state, error } of plugins.list()) log(name, state, error?.code, heard.includes(error));
log(await greetings());`,
  );
  assert.deepEqual(lines, [
    "empty failed invalid-descriptor true",
    "english failed duplicate-module true",
    "future failed version-mismatch true",
    "good active undefined false",
    "half failed missing-file true",
    "invalid failed invalid-descriptor true",
    "lacking failed missing-file true",
    "needy failed module-not-found true",
    "ping failed cycle true",
    "pong failed cycle true",
    "thrower failed start-failed true",
    "torn failed invalid-descriptor true",
    "fine,hello",
  ]);
});

test("a hanging activator meets a time limit that names it", (t) => {
  const lines = runHost(
    t,
    {
      ...plugin("slow", "", {}, { activator: "./a.js" }),
      "extra/slow/a.js": "export const start = () => new Promise(() => {});",
    },
    'log((await self.layer.openPlugins("extra", { timeout: 50 })).list()[0].error.message);',
  );
  assert.deepEqual(lines, ["the activator of slow (extra/slow/a.js) failed to start: it did not finish within 50 ms"]);
});

for (const [title, code, change] of [
  ["doesn't resolve", "invalid-descriptor", write("extra/zcore/module-info.json", "{")],
  ["doesn't start", "start-failed", write("extra/zcore/a.js", 'throw new Error("no");')],
  ["has a provider that doesn't load", "provider-failed", write("extra/zcore/p.js", "export default {")],
  [
    "doesn't suit a dependent",
    "version-mismatch",
    write("extra/zcore/package.json", { version: "2.0.0", type: "module" }),
  ],
  ["is gone", "module-not-found", 'fs.rmSync("extra/zcore", { recursive: true });\n'],
]) {
  test(`if the new version ${title}, the old one serves on, even what it had not loaded yet`, (t) => {
    const lines = runHost(
      t,
      PAIR,
      `${OPEN}${write("extra/zcore/word.js", 'export const word = "new";')}${change}
log("=", await codeOf(() => plugins.reload("zcore")), states(plugins), plugins.list()[1].version, await greetings());`,
    );
    assert.ok(lines.includes(`= ${code} theme:active,zcore:active 1.0.0 theme-old,zcore,hello`), lines.join("\n"));
    const count = (verb) => lines.filter((line) => line.startsWith(verb)).length;
    assert.equal(count("stop"), count("start"));
  });
}

test("mending a plugin brings in those that waited for it", (t) => {
  const lines = runHost(
    t,
    { ...PAIR, "extra/zcore/a.js": "throw 1;" },
    `${OPEN}log(states(plugins));\n${write("extra/zcore/a.js", "export function start() {}")}await plugins.reload("zcore");\nlog(states(plugins), plugins.list()[1].error);`,
  );
  assert.deepEqual(lines, [
    "theme:failed,zcore:failed",
    "start theme",
    "theme:active,zcore:active undefined",
    "stop theme",
  ]);
});

test("concurrent calls run one after another", (t) => {
  const pause = "await new Promise((resolve) => setTimeout(resolve, 5));";
  const lines = runHost(
    t,
    started("a", { start: pause, stop: pause }),
    `${OPEN}const calls = [() => plugins.reload("a"), () => plugins.reload("a"), () => plugins.unload("a"), () => plugins.unload("a"), () => plugins.close(), () => plugins.reload("a")];
log((await Promise.all(calls.map(codeOf))).join());`,
  );
  assert.deepEqual(lines, [
    ...["start a", "start a", "stop a", "start a", "stop a", "stop a"],
    "allowed,allowed,allowed,module-not-found,allowed,layer-closed",
  ]);
});

for (const isolation of ["none", "worker"]) {
  test(`no call fails or misses the plugin during reloads, with isolation "${isolation}"`, (t) => {
    const lines = runHost(
      t,
      plugin(
        "dutch",
        'export default { greet: async () => (await new Promise((resolve) => setTimeout(resolve, 1)), "hoi") };',
      ),
      `const plugins = await self.layer.openPlugins("extra", { isolation: "${isolation}" });
const answers = new Set();
let isDone = false;
const callers = [1, 2, 3].map(async () => { while (!isDone) answers.add(await greetings()); });
for (let round = 0; round < 3; round++) await plugins.reload("dutch");
isDone = true;
await Promise.all(callers);
log([...answers].join(" "));`,
    );
    assert.deepEqual(lines, ["hoi,hello"]);
  });
}

test("a listener that throws disturbs neither the folder nor the next listener", (t) => {
  const project = createHost(
    t,
    plugin("a", saying("a")),
    `${OPEN}plugins.on("unloaded", () => { throw new Error("mine"); });\n${LISTEN}await plugins.unload("a");`,
  );
  const { status, stdout, stderr } = project.mortise("run", "app");
  assert.deepEqual([status, stdout], [0, "loaded a\nunloaded a\n"]);
  assert.match(stderr, /^warning: a listener for "unloaded" failed: Error: mine/);
});

test("watch picks up added, changed and removed plugins", (t) => {
  const lines = runHost(
    t,
    provider("waiting/dutch", "dutch", saying("hoi")),
    `${WATCH}fs.cpSync("waiting", "extra", { recursive: true });
await next(plugins, "loaded");
log(await greetings());
plugins.on("reloaded", () => log("reloaded"));
for (const word of ["a", "b", "dag"]) fs.writeFileSync("extra/dutch/p.js", \`export default { greet: () => "\${word}" };\`);
await next(plugins, "reloaded");
log(await greetings());
${write("extra/dutch/p.js", "throw 1;")}log((await next(plugins, "failed")).state, await greetings());
fs.rmSync("extra/dutch", { recursive: true });
await next(plugins, "unloaded");
log(await greetings(), plugins.list().length);`,
  );
  assert.deepEqual(lines, ["hoi,hello", "reloaded", "dag,hello", "active dag,hello", "hello 0"]);
});

test("under watch, a dependent waits for a removed plugin, and a plugin's own data changes nothing", (t) => {
  const lines = runHost(
    t,
    { ...PAIR, ...plugin("still", saying("still")), ...plugin("out", saying("out")) },
    `${WATCH}await plugins.unload("out");
${LISTEN}${write("extra/still/visits.log", "1")}fs.renameSync("extra/zcore", "zcore");
await next(plugins, "unloaded");
log(states(plugins));
fs.renameSync("zcore", "extra/zcore");
while (!plugins.layer("theme")) await next(plugins, "loaded");
log(states(plugins));
process.exit();`,
  ).filter((line) => !/^(start|stop)/.test(line));
  assert.deepEqual(lines, [
    ...["failed theme", "unloaded zcore", "still:active,theme:failed"],
    ...["loaded zcore", "loaded theme", "still:active,theme:active,zcore:active"],
  ]);
});

test("a tarball is a plugin, and its next version takes over under another file name", (t) => {
  const project = createHost(
    t,
    { "extra/.keep": "" },
    `${WATCH}log(await greetings(), plugins.list()[0].version);
fs.renameSync("next.tgz", "extra/packed-1.1.0.tgz");
log((await next(plugins, "failed")).error.code, await greetings());
fs.rmSync("extra/packed-1.0.0.tgz");
log((await next(plugins, "reloaded")).version, await greetings(), states(plugins));`,
  );
  pack(project, "extra/packed-1.0.0.tgz", "1.0.0", "first");
  pack(project, "next.tgz", "1.1.0", "second");
  assert.deepEqual(linesOf(project.mortise("run", "app")), [
    "first,hello 1.0.0",
    "duplicate-module first,hello",
    "1.1.0 second,hello packed:active",
  ]);
});

const configured = (settings, uses = GREETER) => ({
  "mortise.config.json": {
    layers: [
      { name: "host", modules: ["api", "app"] },
      { name: "addons", plugins: "extra", ...settings },
    ],
  },
  "api/module-info.json": { ...base["api/module-info.json"], activator: "./a.js" },
  "api/a.js": activator("api"),
  "app/module-info.json": { ...base["app/module-info.json"], uses: [uses], activator: "./a.js" },
  "app/a.js": activator("app"),
});

for (const isolation of ["none", "worker"]) {
  test(`a configured folder opens between what its plugins need and what uses them, with isolation "${isolation}"`, (t) => {
    const lines = runHost(
      t,
      { ...configured({ isolation, watch: true }, { service: GREETER, min: 1 }), ...started("dutch") },
      'const plugins = self.application.plugins("addons");\nlog(await greetings(), states(plugins), plugins.layer("dutch").name);',
    );
    assert.deepEqual(lines, [
      ...["start api", "start dutch", "start app", "dutch dutch:active addons/dutch"],
      ...["stop app", "stop dutch", "stop api"],
    ]);
  });
}

test("a configured plugin that fails is warned of, and is missed by provider-count", (t) => {
  const files = { ...plugin("dutch", "", {}, { activator: "./a.js" }), "extra/dutch/a.js": 'import "node:os";' };
  const run = (uses) =>
    createHost(t, { ...configured({ builtins: [] }, uses), ...files }, 'log("main");').mortise("run", "app");
  const tolerated = run(GREETER);
  assert.equal(tolerated.status, 0);
  assert.match(
    tolerated.stderr,
    /^warning: the plugin dutch has failed:\n.*not among the builtins that the host allows/,
  );

  const { status, stdout, stderr } = run({ service: GREETER, min: 1 });
  assert.deepEqual([status, stdout], [1, "start api\nstop api\n"]);
  assert.match(stderr, /error\[provider-count\] app needs at least 1 provider/);
});

test("check holds a configured plugin to the host's cap on builtins", (t) => {
  const project = createHost(t, {
    ...configured({ builtins: ["path"] }),
    ...plugin("dutch", `import "path";\nimport "os";\n${saying("hoi")}`),
  });
  const errors = project.check().diagnostics.filter(({ severity }) => severity === "error");
  assert.deepEqual(
    errors.map(({ message }) => message),
    ["dutch imports node:os, which is not among the builtins that the host allows"],
  );
});

test("a plugin folder that the host has taken in is told apart from a clash of names", (t) => {
  const lines = runHost(
    t,
    { ...plugin("dutch", saying("hoi")), "mortise.config.json": {} },
    `${OPEN}log(plugins.list()[0].error.diagnostics[0].hint);`,
  );
  assert.match(lines[0], /keep the plugin folder out of the host/);
});

test("a plugin that never stops logging doesn't hold up the watch", (t) => {
  const lines = runHost(
    t,
    plugin("dutch", saying("hoi")),
    `${WATCH}const logging = setInterval(() => fs.appendFileSync("extra/dutch/visits.log", "."), 10);
${write("extra/dutch/p.js", saying("dag"))}await next(plugins, "reloaded");
clearInterval(logging);
log(await greetings());`,
  );
  assert.deepEqual(lines, ["dag,hello"]);
});

test("a path that can never be a plugin folder is refused", (t) => {
  const body =
    'for (const path of ["file", "file/below", "loop"]) log(await codeOf(() => self.layer.openPlugins(path)));';
  assert.deepEqual(runHost(t, { file: "", loop: link("loop") }, body), ["usage", "usage", "usage"]);
});

test("watch outlives the folder itself", (t) => {
  const lines = runHost(
    t,
    { ...plugin("dutch", saying("hoi")), ...provider("waiting/german", "german", saying("hallo")) },
    `${WATCH}fs.rmSync("extra", { recursive: true });
await next(plugins, "unloaded");
fs.renameSync("waiting", "extra");
await next(plugins, "loaded");
fs.writeFileSync("extra/german/p.js", 'export default { greet: () => "tag" };');
await next(plugins, "reloaded");
log(await greetings());`,
  );
  assert.deepEqual(lines, ["tag,hello"]);
});

test("watch follows a plugin that is replaced as a whole", (t) => {
  const lines = runHost(
    t,
    { ...plugin("dutch", saying("hoi")), ...provider("waiting", "dutch", saying("dag")) },
    `${WATCH}fs.renameSync("extra/dutch", "old");
fs.renameSync("waiting", "extra/dutch");
await next(plugins, "reloaded");
log(await greetings());
fs.writeFileSync("extra/dutch/p.js", 'export default { greet: () => "doei" };');
await next(plugins, "reloaded");
log(await greetings());`,
  );
  assert.deepEqual(lines, ["dag,hello", "doei,hello"]);
});
