import assert from "node:assert/strict";
import { test } from "node:test";
import { activator, base, createHost, GREETER, plugin, provider, runHost, saying } from "./support.js";

const COUNTER = "let count = 0;\nexport default { greet: () => ++count };";
const library = (folder, version, more = {}) => ({
  [`${folder}/module-info.json`]: { name: "words", version, ...more },
  [`${folder}/index.js`]: `export const word = "v${version}";\nexport const state = {};`,
});
const USER = 'import { word } from "words";\nexport default { greet: () => word };';
const user = (name) => plugin(name, USER, {}, { requires: ["api", "words"] });

test("a layer's providers come and go, and a loader follows them", (t) => {
  const lines = runHost(
    t,
    plugin("dutch", saying("hoi")),
    `const ids = (providers) => providers.map((provider) => provider.id).join();
const greeters = self.load(Greeter);
const unsubscribe = greeters.subscribe(({ added, removed }) => log("+" + ids(added), "-" + ids(removed)));
const layer = await self.layer.open({ modules: ["extra/*"] });
log(layer.name, layer.parents[0] === self.layer, ids(greeters.providers()), ids(self.load(Greeter, { from: layer }).providers()));
await layer.close();
log(layer.isOpen, ids(greeters.providers()), self.application.layers.length);
unsubscribe();
await self.layer.open({ modules: ["extra/dutch"] });`,
  );
  assert.deepEqual(lines, ["+dutch -", "dutch true dutch,english dutch", "+ -dutch", "false english 1"]);
});

test("two versions of a module live side by side", (t) => {
  const lines = runHost(
    t,
    { ...library("v1", "1.0.0"), ...library("v2", "2.0.0"), ...user("a"), ...user("b") },
    `await self.layer.open({ modules: ["v1", "extra/a"] });
await self.layer.open({ modules: ["v2", "extra/b"] });
log(await greetings());`,
  );
  assert.deepEqual(lines, ["v1.0.0,v2.0.0,hello"]);
});

test("one folder opened twice is two instances, each of which knows its own module", (t) => {
  const lines = runHost(
    t,
    {
      ...plugin("dutch", COUNTER),
      "extra/dutch/esm.js":
        'import { moduleOf } from "mortise";\nexport default [moduleOf(import.meta), moduleOf(import.meta.url)];',
      "extra/dutch/c.cjs": 'module.exports = [require("mortise").moduleOf(__filename)];',
      "extra/dutch/meta.js": "export default import.meta;",
    },
    `const layers = [await self.layer.open({ modules: ["extra/dutch"] }), await self.layer.open({ modules: ["extra/dutch"] })];
(await self.load(Greeter, { from: layers[0] }).one()).greet();
log(await greetings());
for (const layer of layers) {
  const dutch = layer.module("dutch");
  const [esm, common, meta] = await Promise.all(["./esm.js", "./c.cjs", "./meta.js"].map(async (file) => (await dutch.import(file)).default));
  log([...esm, ...common, moduleOf(meta)].every((module) => module === dutch));
}`,
  );
  assert.deepEqual(lines, ["2,1,hello", "true", "true"]);
});

test("lookup decides whose copy wins, and a child shares its parents' instances", (t) => {
  const lines = runHost(
    t,
    { ...library("v1", "1.0.0"), ...library("v2", "2.0.0"), ...user("a"), ...plugin("dutch", saying("hoi")) },
    `const first = await self.layer.open({ modules: ["v1"] });
const second = await self.layer.open({ modules: ["extra/dutch"] });
for (const lookup of ["parent-first", "child-first"]) {
  const child = await second.open({ modules: ["v2", "extra/a"], parents: [first], lookup });
  const words = await child.module("a").import("words");
  log(words.word, words.state === (await first.module("words").import("words")).state, child.module("dutch").layer === second);
}`,
  );
  assert.deepEqual(lines, ["v1.0.0 true true", "v2.0.0 false true"]);
});

test("a provider that is bound to another copy of the API is passed over, with both copies named", (t) => {
  const bundled = (file) => [`extra/dutch/node_modules/api/${file}`, base[`api/${file}`]];
  const project = createHost(
    t,
    { ...plugin("dutch", saying("hoi")), ...Object.fromEntries(["module-info.json", "index.js"].map(bundled)) },
    `await self.layer.open({ modules: ["extra/dutch"], lookup: "child-first" });
log(await greetings(), await greetings());
log((await errorOf(() => self.load(Greeter).get("dutch"))).message);`,
  );
  const { stdout, stderr } = project.mortise("run", "app");
  const sentence = `dutch provides the ${GREETER} of api 1.0.0 (in extra/dutch/node_modules/api), but app uses that of another copy, api 1.0.0 (in api)`;
  assert.equal(stderr, `warning: a provider is passed over: ${sentence}\n`);
  assert.ok(stdout.startsWith(`hello hello\napp sees no provider "dutch" of ${GREETER}; ${sentence}\n`), stdout);
});

test("the access rule holds in a layer, for import and require, and from the host", (t) => {
  const lines = runHost(
    t,
    {
      ...plugin("dutch", saying("hoi"), {}, { requires: ["api", "left"] }),
      ...plugin("german", saying("hallo")),
      "extra/dutch/ways.js":
        'import { createRequire } from "node:module";\nimport c from "./c.cjs";\nexport default [(s) => import(s), import.meta.resolve, createRequire(import.meta.url), c, c.resolve];',
      "extra/dutch/c.cjs": "module.exports = require;",
      "extra/dutch/node_modules/left/package.json": { exports: { import: "./i.mjs", require: "./r.cjs" } },
      "extra/dutch/node_modules/left/i.mjs": 'export const kind = "import";',
      "extra/dutch/node_modules/left/r.cjs": 'exports.kind = "require";',
      "node_modules/right/index.js": "",
    },
    `const layer = await self.layer.open({ modules: ["extra/*"] });
const ways = (await layer.module("dutch").import("./ways.js")).default;
for (const specifier of ["api", "left", "../../api/secret.cjs", "../german/p.js", "english", "right"]) {
  log([...new Set(await Promise.all(ways.map((way) => codeOf(() => way(specifier)))))].join());
}
log((await ways[0]("left")).kind, ways[2]("left").kind, await codeOf(() => ways[0]("./absent.js")), await codeOf(() => ways[3]("./absent.js")));
log(await codeOf(() => import("../extra/dutch/p.js")));`,
  );
  assert.deepEqual(lines, [
    ...["allowed", "allowed", "not-exported", "not-readable", "not-readable", "not-readable"],
    "import require ERR_MODULE_NOT_FOUND MODULE_NOT_FOUND",
    "not-readable",
  ]);
});

test("closing closes descendants first, and then everything of the layer fails clearly", (t) => {
  const started = (name) => ({
    ...plugin(name, saying(name), {}, { activator: "./a.js", uses: [GREETER] }),
    [`extra/${name}/a.js`]: activator(name),
  });
  const lines = runHost(
    t,
    { ...started("outer"), ...started("inner") },
    `const outer = await self.layer.open({ modules: ["extra/outer"] });
const inner = await outer.open({ modules: ["extra/inner"] });
const module = inner.module("inner");
const [loader, narrowed] = [module.load(Greeter), self.load(Greeter, { from: inner })];
const [provider] = loader.providers();
await Promise.all([outer.close(), inner.close()]);
const calls = [() => loader.all(), () => loader.providers(), () => narrowed.first(), provider.get, provider.create, () => module.load(Greeter),
  () => module.import("./p.js"), () => inner.open({ modules: ["extra/outer"] }), () => inner.openPlugins("extra")];
log([...new Set(await Promise.all(calls.map(codeOf)))].join(), await codeOf(() => self.layer.close()));
log((await errorOf(calls[0])).message);`,
  );
  assert.deepEqual(lines, [
    ...["start outer", "start inner", "stop inner", "stop outer"],
    "layer-closed usage",
    `the layer inner is closed, so inner can't load ${GREETER} from it`,
  ]);
});

test("a layer that fails to start is rolled back, and is never seen", (t) => {
  const lines = runHost(
    t,
    {
      ...plugin("a", saying("a"), {}, { activator: "./a.js" }),
      "extra/a/a.js": activator("a", { start: "console.log(await globalThis.greetings());" }),
      ...plugin("b", saying("b"), {}, { requires: ["api", "a"], activator: "./a.js" }),
      "extra/b/a.js": activator("b", { start: 'throw new Error("no");' }),
    },
    `globalThis.greetings = greetings;
const error = await errorOf(() => self.layer.open({ modules: ["extra/*"] }));
log(error.code, error.cause.message, await greetings());`,
  );
  assert.deepEqual(lines, ["start a", "hello", "start b", "stop a", "start-failed no hello"]);
});

test("an activator that finishes after its time is stopped at once", (t) => {
  const lines = runHost(
    t,
    {
      ...plugin("slow", saying("x"), {}, { activator: "./a.js" }),
      "extra/slow/a.js": activator("slow", { start: "await globalThis.begin();" }),
    },
    `let finish;
const begun = new Promise((begin) => (globalThis.begin = () => (begin(), new Promise((resolve) => (finish = resolve)))));
const parent = await self.layer.open({ modules: [] });
const failure = errorOf(() => parent.open({ modules: ["extra/slow"] }));
await begun;
await parent.close();
log((await failure).code);
finish();`,
  );
  assert.deepEqual(lines, ["start slow", "start-failed", "stop slow"]);
});

test("open explains what it can't do", (t) => {
  const lines = runHost(
    t,
    {
      ...plugin("needy", saying("x"), {}, { requires: ["api", "absent"] }),
      ...plugin("lonely", saying("x"), {}, { uses: [{ service: GREETER, min: 3 }] }),
    },
    `const modules = ["extra/needy"];
for (const options of [{ modules }, { modules: ["extra/lonely"] }, { modules: ["extra/nedy"] }, { modules: "extra" }, { modules, isolaton: "worker" }, { modules, lookup: "first" }, { modules, timeout: 0 }, { modules, parents: [{}] }, { modules, parents: 1 }, { modules: [""] }]) {
  const error = await errorOf(() => self.layer.open(options));
  log(error.code, error.diagnostics?.[0].line ?? error.message.split("\\n")[0]);
}
log(await greetings());`,
  );
  assert.deepEqual(lines, [
    "module-not-found 5",
    "provider-count 13",
    'no-modules "extra/nedy" matches no module',
    "usage modules must be a list of folders or globs, not 'extra'",
    'usage there is no option "isolaton"',
    `usage lookup must be "parent-first" or "child-first", not 'first'`,
    "usage timeout must be a number above 0, not 0",
    "usage that is not a layer of this application",
    "usage parents must be a list of layers, not 1",
    "usage modules must be a list of folders or globs, not [ '' ]",
    "hello",
  ]);
});

test("a requirement that the host has but doesn't run is met by --add", (t) => {
  const project = createHost(
    t,
    {
      ...library("words", "1.0.0"),
      ...user("a"),
      "mortise.config.json": { layers: [{ name: "host", modules: ["api", "app", "words"] }] },
    },
    'await self.layer.open({ modules: ["extra/a"] }).then(async () => log(await greetings()), (error) => log(error.diagnostics[0].hint));',
  );
  assert.equal(
    project.mortise("run", "app").stdout,
    "nothing that runs in the host requires it: start with --add words\n",
  );
  assert.equal(project.mortise("run", "app", "--add", "words").stdout, "v1.0.0\n");
});

for (const isolation of ["none", "worker"]) {
  test(`the host caps the builtins, with isolation "${isolation}"`, (t) => {
    const source = `import { moduleOf } from "mortise";
const tried = (module, name) => module.import(name).then(() => "allowed", (error) => error.message.split("\\n")[0]);
export default { async greet() {
  const self = moduleOf(import.meta);
  const child = await self.layer.open({ modules: ["inner"], builtins: ["os", "path"] });
  return [await tried(self, "node:path/posix"), await tried(self, "os"), await tried(child.module("inner"), "os")].join("\\n");
} };`;
    const lines = runHost(
      t,
      { ...provider("dutch", "dutch", source), "inner/module-info.json": { name: "inner" } },
      `await self.layer.open({ modules: ["dutch"], builtins: ["node:path"], isolation: "${isolation}" });
log(await (await self.load(Greeter).get("dutch")).greet());`,
    );
    const refused = "imports node:os, which is not among the builtins that the host allows";
    assert.deepEqual(lines, ["allowed", `dutch ${refused}`, `inner ${refused}`]);
  });
}
