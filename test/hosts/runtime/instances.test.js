// How instances are made and closed on Node. The kernel's own tests have the rules that need no Node.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cli } from "../../support/project.js";
import {
  activator,
  base,
  createApp,
  createHost,
  GREETER,
  linesOf,
  OPEN,
  plugin,
  provider,
  runApp,
  runHost,
} from "./support.js";

const IMPORTS = 'import { defineProvider, moduleOf } from "mortise";\nimport { Greeter } from "api";\n';
const COLLECT = "for (let round = 0; round < 3; round++) await new Promise(setImmediate).then(() => gc());";
const USES = { uses: [GREETER] };
const factory = (body) =>
  `${IMPORTS}export default defineProvider(Greeter, async ({ module, onClose }) => { ${body} });`;
const closing = (name, source) =>
  factory(`onClose(() => console.log("close ${name}"));
${source ? `await module.load(Greeter).get("${source}");` : ""} return {};`);

test("an instance closes before those that it was made from, in modules that use each other", (t) => {
  const files = {
    ...provider("english", "english", closing("english", "french"), {}, USES),
    ...provider("french", "french", closing("french"), {}, USES),
    ...provider("german", "german", closing("german", "english"), {}, USES),
  };
  assert.deepEqual(runApp(t, files, 'await self.load(Greeter).get("german");'), [
    "close german",
    "close english",
    "close french",
  ]);
});

test("a host's instance outlives a plugin that it was made from, but not at the application's end", (t) => {
  const files = {
    ...provider("english", "english", closing("english", "dutch"), {}, USES),
    ...plugin("dutch", closing("dutch")),
  };
  const create = 'await self.load(Greeter).providers().find(({ id }) => id === "english").create();\n';
  const body = `${OPEN}${create}await plugins.unload("dutch");\nawait plugins.reload("dutch");\n${create}log("end");`;
  assert.deepEqual(runHost(t, files, body), ["close dutch", "end", "close english", "close dutch", "close english"]);
});

test("providers and activators may export then, in plugins too", (t) => {
  const THEN = "export function then() {}\n";
  const source = (word) => `${THEN}export default { greet: () => "${word}" };`;
  const lines = runHost(
    t,
    {
      ...provider("english", "english", source("hello"), {}, { activator: "./a.js" }),
      "english/a.js": `export * from "./other.js";\n${activator("english")}`,
      "english/other.js": THEN,
      ...plugin("dutch", source("hoi")),
    },
    `${OPEN}log(await greetings());`,
  );
  assert.deepEqual(lines, ["start english", "hoi,hello", "stop english"]);
});

for (const [where, files] of [
  ["the main file", { "app/main.js": 'import "./context.js";' }],
  ["an activator", { "app/a.js": `import "./context.js";\n${activator("app")}` }],
]) {
  test(`a provider whose file imports the file that awaits it for ${where} is named`, (t) => {
    const { status, stderr } = createApp(t, {
      "app/module-info.json": {
        ...base["app/module-info.json"],
        provides: [{ service: GREETER, with: "./p.js" }],
        activator: files["app/a.js"] && "./a.js",
      },
      "app/p.js": 'import "./context.js";\nexport default {};',
      "app/context.js": `${IMPORTS}await moduleOf(import.meta).load(Greeter).get("app");`,
      ...files,
    }).mortise("run", "app");
    assert.equal(status, 1);
    assert.match(stderr, /the provider app of api#Greeter \(app, in app\/p\.js\) failed: it can never load: its file/);
  });
}

test("a shared instance and a provider's file are outside of the request that asks first, a fresh one is not", (t) => {
  const source = `${IMPORTS}const atLoad = globalThis.request.getStore();
export default defineProvider(Greeter, async () => {
  await new Promise(setImmediate);
  return [atLoad, globalThis.request.getStore()].map(String).join();
});`;
  const lines = runApp(
    t,
    { "english/p.js": source, "french/p.js": source },
    `const request = (globalThis.request = new (await import("node:async_hooks")).AsyncLocalStorage());
const [english, french] = self.load(Greeter).providers();
await request.run("first", async () => log(await english.get(), await french.create(), request.getStore()));`,
  );
  assert.deepEqual(lines, ["undefined,undefined undefined,first first"]);
});

test("a dropped instance is collected, though its factory has started a timer or its maker is still at work", (t) => {
  const project = createApp(
    t,
    {
      "english/p.js": factory("setTimeout(Date.now, 1e6).unref(); return {};"),
      ...provider(
        "french",
        "french",
        factory(`const [english] = module.load(Greeter).providers();
const made = await english.create().then((instance) => new WeakRef(instance));
await english.create();
${COLLECT} return made.deref() ?? "collected";`),
        {},
        USES,
      ),
    },
    'log(await self.load(Greeter).get("french"));',
  );
  assert.deepEqual(linesOf(project.node(["--expose-gc", cli, "run", "app"])), ["collected"]);
});

test("an unloaded plugin is collected, though an instance of the host was once made from it", (t) => {
  const project = createHost(
    t,
    {
      ...provider("english", "english", closing("english", "dutch"), {}, USES),
      ...plugin("dutch", "export default {};"),
    },
    `${OPEN}await self.load(Greeter).get("english");
const dutch = await self.load(Greeter).get("dutch").then((instance) => new WeakRef(instance));
await plugins.unload("dutch");
${COLLECT} log(dutch.deref() ?? "collected");`,
  );
  assert.deepEqual(linesOf(project.node(["--expose-gc", cli, "run", "app"])), ["collected", "close english"]);
});
