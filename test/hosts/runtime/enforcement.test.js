import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, link } from "../../support/project.js";
import { base, createApp, linesOf, register, runApp } from "./support.js";

const app = (descriptor) => ({ "app/module-info.json": { ...base["app/module-info.json"], ...descriptor } });
const pack = (name, source, fields = {}) => ({
  [`node_modules/${name}/package.json`]: { name, version: "1.0.0", main: "index.js", ...fields },
  [`node_modules/${name}/index.js`]: source,
});

test("every way to ask for a file is judged", (t) => {
  const files = { "app/c.cjs": "module.exports = require;" };
  const lines = runApp(
    t,
    files,
    `const required = (await import("./c.cjs")).default;
const created = (await import("node:module")).createRequire(import.meta.url);
const ways = [(s) => import(s), import.meta.resolve, required, required.resolve, created, created.resolve, (s) => self.import(s)];
for (const specifier of ["api", "../api/secret.cjs", "api/secret.cjs", "english", "../english/p.js"]) {
  const codes = new Set();
  for (const way of ways) codes.add(await codeOf(() => way(specifier)));
  log([...codes].join());
}`,
  );
  assert.deepEqual(lines, ["allowed", "not-exported", "not-exported", "not-readable", "not-readable"]);
});

test("a refused import has check's code, wording and place", (t) => {
  const project = createApp(
    t,
    { "app/peek.js": '\nimport "../api/secret.cjs";' },
    `const error = await errorOf(() => import("./peek.js"));
log(JSON.stringify([error.name, error.code, error.message]));`,
  );
  const found = project.check().diagnostics.find(({ file }) => file === "app/peek.js");
  const [printed] = linesOf(project.mortise("run", "app"));
  assert.deepEqual(JSON.parse(printed), [
    "MortiseError",
    "not-exported",
    `${found.message}\n  app/peek.js:${found.line}:${found.column}\n  hint: ${found.hint}`,
  ]);
});

test("a refused static import runs nothing", (t) => {
  const result = createApp(t, { "app/main.js": 'import "english";\nconsole.log("ran");' }).mortise("run", "app");
  assert.equal(result.status, 1);
  assert.equal(result.stdout, "");
  assert.equal(
    result.stderr,
    'error[not-readable] app imports english, which it does not read\n  app/main.js:1:8\n  hint: add "english" to requires in app/module-info.json\n',
  );
});

test("every spelling leads to the one instance", (t) => {
  const lines = runApp(t, {
    ...app({ requires: ["lib"], uses: [] }),
    "app/main.js": `import { createRequire } from "node:module";
const spellings = ["lib", "../lib/src/index.js", "../lib/src/index.ts", "../lib/src/index", "../lib/src", "../lib",
  "../lib/dist/index.js", "@lib", "#lib", "./shortcut/index.js", new URL("../lib/src/index.js", import.meta.url).href];
const instances = new Set();
for (const specifier of spellings) instances.add((await import(specifier)).state);
for (const specifier of spellings) instances.add(createRequire(import.meta.url)(specifier).state);
console.log(instances.size, [...instances][0].n);`,
    "app/package.json": { type: "module", imports: { "#lib": "lib" } },
    "app/shortcut": link("../lib/src"),
    "tsconfig.json": { compilerOptions: { paths: { "@lib": ["./lib/src/index.ts"] } } },
    "lib/module-info.json": {},
    "lib/package.json": { name: "lib", type: "module", main: "./dist/index.js" },
    "lib/tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "dist" } },
    "lib/src/index.ts": "export const state: { n: number } = { n: 1 };",
  });
  assert.deepEqual(lines, ["1 1"]);
});

test("URLs and formats are those of plain Node", (t) => {
  const project = createApp(t, {
    "app/main.js": `for (const specifier of ["./a b.js", "./a b.js?x=1#y", "./%23.js", "./linked.js", "./c.cjs", "./loose/esm.js", "./loose/cjs.js", "./old/c.js"])
  console.log(specifier, import.meta.resolve(specifier), (await import(specifier)).default);
console.log(import.meta.resolve("./absent.js"), (await import("./d.json", { with: { type: "json" } })).default);
console.log(import.meta.resolve("./"), import.meta.resolve('./sub'), import.meta.resolve(".."));
console.log(await import("./sub/index.js", { with: { a: "b" } }).catch((error) => error.code));
console.log(await import("./absent.js").catch((error) => error.code), (await import("data:text/javascript,export default 1")).default);`,
    "app/a b.js": "export default import.meta.url;",
    "app/#.js": "export default import.meta.url;",
    "app/linked.js": link("a b.js"),
    "app/c.cjs": "module.exports = [__filename, typeof require.cache];",
    "app/loose/package.json": {},
    "app/loose/esm.js": "export default typeof module;",
    "app/loose/cjs.js": "module.exports = typeof module;",
    "app/old/package.json": { type: "commonjs" },
    "app/old/c.js": "module.exports = typeof module;",
    "app/d.json": { d: 1 },
    "app/index.js": "",
    "app/sub/index.js": "",
  });
  const plain = project.node(["app/main.js"]);
  assert.equal(plain.status, 0, plain.stderr);
  assert.equal(project.mortise("run", "app").stdout, plain.stdout);
});

test("a folder that a file both resolves and imports is its index file", (t) => {
  const body = 'log(import.meta.resolve("./sub").endsWith("index.ts"), (await import("./sub")).default);';
  assert.deepEqual(runApp(t, { "app/sub/index.ts": "export default 1;" }, body), ["true 1"]);
});

test("NODE_PRESERVE_SYMLINKS keeps a link's own URL", (t) => {
  const files = { "app/real.js": "export default import.meta.url;", "app/linked.js": link("real.js") };
  const project = createApp(t, files, 'log((await import("./linked.js")).default);');
  const [url] = linesOf(project.node([cli, "run", "app"], { env: { NODE_PRESERVE_SYMLINKS: "1" } }));
  assert.match(url, /linked\.js$/);
});

test("what --import preloads is an entry point, whose own imports are judged", (t) => {
  const project = createApp(t, {
    "app/setup.js": 'console.log("setup");',
    "app/peek.js": 'import "../api/secret.cjs";',
    "app/main.js": 'console.log("main");',
  });
  const registered = (file) => project.node(["--import", register, "--import", file, "app/main.js"]);
  assert.deepEqual(linesOf(project.node(["--import", "./app/setup.js", cli, "run", "app"])), ["setup", "main"]);
  assert.deepEqual(linesOf(registered("./app/setup.js")), ["setup", "main"]);
  assert.match(registered("./app/peek.js").stderr, /app imports secret\.cjs/);
});

test("a static requirement that isn't running is not read, and the error names --add", (t) => {
  const project = createApp(
    t,
    {
      ...app({ requires: ["api", { module: "metrics", static: true }] }),
      "metrics/module-info.json": { name: "metrics" },
      "metrics/index.js": "",
      "metrics/inner.js": "",
    },
    `const required = (await import("node:module")).createRequire(import.meta.url);
log(await codeOf(() => import("metrics")), await codeOf(() => required("metrics")), await codeOf(() => import("../metrics/inner.js")));
await import("metrics").catch((error) => log(error.message.split("\\n").at(-1)));`,
  );
  assert.deepEqual(linesOf(project.mortise("run", "app")), [
    "not-readable not-readable not-exported",
    "  hint: run with --add metrics, or make it an ordinary requirement in app/module-info.json",
  ]);
  assert.deepEqual(linesOf(project.mortise("run", "app", "--add", "metrics")), ["allowed allowed not-exported"]);
});

test("every condition that Node sets by default holds", (t) => {
  const files = {
    "app/package.json": { type: "module", imports: { "#a": { "node-addons": "./yes.js", default: "./no.js" } } },
    "app/yes.js": 'export default "yes";',
    "app/no.js": 'export default "no";',
  };
  assert.deepEqual(runApp(t, files, 'log((await import("#a")).default);'), ["yes"]);
});

test("build output is judged, although check passes over it", (t) => {
  const files = {
    "app/tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "dist" } },
    "app/src/a.ts": "",
    "app/dist/a.js": 'import "../../api/secret.cjs";',
  };
  const project = createApp(t, files, 'log(await codeOf(() => import("./dist/a.js")));');
  assert.ok(!project.check().found.includes("not-exported app/dist/a.js"));
  assert.deepEqual(linesOf(project.mortise("run", "app")), ["not-exported"]);
});

test("require keeps Node's order of extensions, and require.resolve its paths", (t) => {
  const lines = runApp(
    t,
    {
      "app/both.ts": "export default 'source';",
      "app/both.json": '"json"',
      "app/sub/both.json": '"sub"',
      "app/c.cjs":
        'module.exports = [require("./both"), require(require.resolve("./both", { paths: [__dirname + "/sub"] })), require.resolve("fs"), require.resolve("node:fs")];',
      "app/t.cts": 'export = require(require.resolve("./both.json", { paths: [__dirname + "/sub"] }));',
    },
    'log((await import("./c.cjs")).default.join(), (await import("./t.cjs")).default);',
  );
  assert.deepEqual(lines, ["json,sub,fs,node:fs sub"]);
});

test("a file that the program writes is found, and judged", (t) => {
  const lines = runApp(
    t,
    {},
    `fs.mkdirSync("app/made");
fs.writeFileSync("app/made/a.ts", "export const a: number = 1;");
fs.writeFileSync("api/late.js", "");
log((await import("./made/a.js")).a, await codeOf(() => import("../api/late.js")));
fs.writeFileSync("app/made/b.ts", "export const b: number = 2;");
log((await import(new URL("./made/b.js", import.meta.url).href)).b);`,
  );
  assert.deepEqual(lines, ["1 not-exported", "2"]);
});

test("builtins are limited to the descriptor's, for require too", (t) => {
  const lines = runApp(
    t,
    { ...app({ builtins: ["fs"] }), "app/c.cjs": "module.exports = require;" },
    `const required = (await import("./c.cjs")).default;
for (const name of ["node:fs/promises", "os", "node:os"]) log(await codeOf(() => import(name)), await codeOf(() => required(name)));`,
  );
  assert.deepEqual(lines, ["allowed allowed", "not-readable not-readable", "not-readable not-readable"]);
});

test("a package must be read, but its own imports are free", (t) => {
  const lines = runApp(
    t,
    {
      ...app({ requires: ["api", "left"] }),
      ...pack("left", 'exports.right = require("right"); exports.secret = require("../../api/secret.cjs");'),
      ...pack("right", "module.exports = 'right';"),
    },
    'const left = await import("left");\nlog(left.right, left.secret, await codeOf(() => import("right")));',
  );
  assert.deepEqual(lines, ["right 1 not-readable"]);
});

test("a package gets the application's instance of a module, and its own package of a module's name", (t) => {
  const lines = runApp(
    t,
    {
      ...app({ requires: ["api", "left"] }),
      ...pack(
        "left",
        'export { seen } from "api"; export { default as french } from "french"; export { moduleOf } from "mortise";',
        { type: "module" },
      ),
      ...pack("left/node_modules/french", "module.exports = 'a package';"),
    },
    'const left = await import("left");\nlog(left.seen === (await import("api")).seen, left.french, left.moduleOf === moduleOf);',
  );
  assert.deepEqual(lines, ["true a package true"]);
});

test('"mortise" is the running copy, whatever is installed', (t) => {
  const lines = runApp(
    t,
    {
      ...pack("mortise", "throw new Error('another copy');"),
      "app/c.cjs": 'module.exports = require("mortise").moduleOf(__filename);',
    },
    'log((await import("./c.cjs")).default === self);',
  );
  assert.deepEqual(lines, ["true"]);
});

test("what a test file may require is no licence for its neighbour", (t) => {
  const lines = runApp(
    t,
    {
      ...app({ requires: ["api", { module: "fixtures", test: true }] }),
      "fixtures/module-info.json": { name: "fixtures", exports: { ".": "./index.cjs" } },
      "fixtures/index.cjs": "",
      "app/a.test.cjs": 'require("fixtures");',
      "app/a.cjs": 'require("fixtures");',
    },
    'log(await codeOf(() => import("./a.test.cjs")), await codeOf(() => import("./a.cjs")));',
  );
  assert.deepEqual(lines, ["allowed not-readable"]);
});

test("a file in no module gets open exports only, even of modules that aren't running", (t) => {
  const lines = runApp(
    t,
    {
      "tools/tool.js": "export default (specifier) => import(specifier);",
      "idle/module-info.json": {
        name: "idle",
        exports: { ".": "./index.js", "./friends": { path: "./friends.js", to: ["app"] } },
      },
      "idle/index.js": 'export const peek = () => import("api");',
      "idle/friends.js": "",
    },
    `const tool = (await import("../tools/tool.js")).default;
log(await codeOf(() => tool("idle/friends")), await codeOf((await tool("idle")).peek));`,
  );
  assert.deepEqual(lines, ["not-exported not-readable"]);
});

test("the imports below a require() of an ES module are resolved and judged, and run in order", (t) => {
  const lines = runApp(
    t,
    {
      "app/c.cjs": "module.exports = require;",
      "app/a.js":
        'import "./first.js"; import { Greeter } from "api"; import "./loop1.js"; export * from "./b.js"; console.log("a", Greeter.id);',
      "app/first.js": 'console.log("first");',
      "app/loop1.js": 'import "./loop2.js"; console.log("loop1");',
      "app/loop2.js": 'import "./loop1.js"; console.log("loop2");',
      "app/b.ts": 'console.log("b"); export enum B { One = 1 }',
      "app/bad.js": 'import "./worse.js";',
      "app/worse.js": 'import "../api/secret.cjs";',
    },
    `const required = (await import("./c.cjs")).default;
log(required("./a.js").B.One, await codeOf(() => required("./bad.js")));`,
  );
  assert.deepEqual(lines, ["first", "loop2", "loop1", "b", "a api#Greeter", "1 not-exported"]);
});

const TRESPASS = {
  "app/peek.js": 'import "../api/secret.cjs";\nexport const again = () => import("../api/secret.cjs");',
};
const TRESPASS_TWICE = 'await (await import("./peek.js")).again();\nlog("done");';

test('the rule "warn" prints a finding once and carries on; "off" says nothing', (t) => {
  const run = (level) =>
    createApp(t, { ...TRESPASS, "mortise.config.json": { rules: { "not-exported": level } } }, TRESPASS_TWICE).mortise(
      "run",
      "app",
    );
  const warned = run("warn");
  assert.equal(warned.stdout, "done\n");
  assert.equal(warned.stderr.match(/warning\[not-exported\] app imports secret\.cjs/g).length, 1);
  assert.deepEqual(linesOf(run("off")), ["done"]);
});

test("a warning of check is silent, unless a rule makes it an error", (t) => {
  const run = (rules) =>
    runApp(
      t,
      { "loose.js": "", "mortise.config.json": { rules } },
      'log(await codeOf(() => import("../loose.js")), await codeOf(() => import("./absent.js")));',
    );
  assert.deepEqual(run({ "unowned-import": "warn" }), ["allowed ERR_MODULE_NOT_FOUND"]);
  assert.deepEqual(run({ "unowned-import": "error", "unresolved-import": "error" }), [
    "unowned-import unresolved-import",
  ]);
});

test("what the project file ignores is not policed", (t) => {
  const files = {
    "app/generated/g.js": 'import "../../api/secret.cjs";',
    "mortise.config.json": { ignore: ["app/generated"] },
  };
  assert.deepEqual(runApp(t, files, 'log(await codeOf(() => import("./generated/g.js")));'), ["allowed"]);
});

test("--warn tolerates refused imports, undeclared uses and cycles", (t) => {
  const project = createApp(
    t,
    {
      ...TRESPASS,
      ...app({ uses: [], requires: ["api", "english"] }),
      "api/module-info.json": { ...base["api/module-info.json"], requires: ["app"] },
    },
    `await import("../french/p.js");\nlog(await greetings());\n${TRESPASS_TWICE}`,
  );
  assert.equal(project.mortise("run", "app").status, 1);
  for (const result of [
    project.mortise("run", "app", "--warn"),
    project.node([cli, "run", "app"], { env: { MORTISE_WARN: "1" } }),
  ]) {
    assert.equal(result.stdout, "hello\ndone\n");
    const codes = new Set(result.stderr.match(/(?<=^warning\[)[^\]]+/gm));
    assert.deepEqual([...codes], ["cycle", "not-readable", "undeclared-use", "not-exported"]);
  }
});

test("Node's conditions choose among a module's exports", (t) => {
  const project = createApp(
    t,
    {
      ...app({ requires: ["api", "lib"] }),
      "lib/module-info.json": {},
      "lib/package.json": {
        name: "lib",
        exports: { special: "./special.cjs", require: "./r.cjs", default: "./i.cjs" },
      },
      ...Object.fromEntries(["special", "r", "i"].map((name) => [`lib/${name}.cjs`, `module.exports = "${name}";`])),
    },
    'log((await import("lib")).default, (await import("node:module")).createRequire(import.meta.url)("lib"));',
  );
  assert.deepEqual(linesOf(project.mortise("run", "app")), ["i r"]);
  assert.deepEqual(linesOf(project.node(["-C", "special", cli, "run", "app"])), ["special special"]);
});
