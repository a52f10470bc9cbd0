// A user's tour on Windows, where paths have drives, backslashes, and any case. wine.sh runs it.
import assert from "node:assert/strict";
import { cp } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { blocksOf } from "../support/manual.js";
import { cli, createProject, repository } from "../support/project.js";

const shown = blocksOf("docs/getting-started.md").filter(({ file }) => file);
const { "app/shortcut.ts": shortcut, ...tutorial } = Object.fromEntries(
  shown.map(({ file, text }) => [file, text.replaceAll("\n", "\r\n")]),
);
const greeter = (t, more) => createProject(t, { "package.json": { type: "module" }, ...tutorial, ...more });
const HELLO = /^Hello, world!\s*$/;
const REGISTER = ["--import", "mortise/register"];

function expect({ status, stdout, stderr }, expectedStatus, output = /^/) {
  assert.equal(status, expectedStatus, stdout + stderr);
  assert.match(stdout + stderr, output);
}

test("this is Windows", () => assert.equal(process.platform, "win32"));

test("check, run, link and the views", (t) => {
  const project = greeter(t);
  expect(project.mortise("check"), 0, /No problems \(3 modules, 3 files, 4 imports\)/);
  expect(project.mortise("run", "app"), 0, HELLO);
  expect(project.node([...REGISTER, "app\\main.ts"]), 0, HELLO);
  project.write({ "app/shortcut.ts": shortcut });
  expect(project.mortise("check"), 1, /not-readable[^]*app\/shortcut.ts:\d:21/);
  expect(project.mortise("check", "APP\\Shortcut.ts", "--format", "sarif"), 1, /"uri": "app\/shortcut.ts"/);
  project.remove("app/shortcut.ts");
  expect(project.mortise("affected", "English\\greeter.ts"), 0, /^app\nenglish\n$/);
  expect(project.mortise("link", "app", "--out", "image"), 0);
  expect(project.mortise("link", "app", "--out", ".\\image\\"), 0);
  expect(project.node(["image\\main.mjs"]), 0, HELLO);
  expect(project.mortise("why", "app", "english"), 0, /app\/module-info.json/);
  expect(project.mortise("graph", "--out", "out\\graph.html"), 0);
  assert.match(project.read("out/graph.html"), /english/);
});

test("init and sync", (t) => {
  const files = {
    "package.json": { type: "module" },
    "src/a/index.ts": 'import "../b/index.js";\r\nimport "../b/deep.js";\r\n',
    "src/b/index.ts": "export {};",
    "src/b/deep.ts": "export {};",
    "src/c/index.ts": "export {};",
  };
  const project = createProject(t, files);
  expect(project.mortise("init", "src\\*"), 2, /have "\/" on every system/);
  expect(project.mortise("init", ".\\src\\a\\", ".\\src\\b"), 0);
  expect(project.mortise("check"), 0, /2 modules/);
  expect(project.mortise("init", "src/*"), 0);
  project.write({ "src/c/more.ts": 'import "../b/index.js";' });
  expect(project.mortise("sync"), 0, /src\/c/);
  expect(project.mortise("sync", "--tsconfig"), 0);
  assert.doesNotMatch(project.read("tsconfig.json"), /\\/);
  expect(project.mortise("check"), 0, /3 modules/);
});

test("the sample, and its image", async (t) => {
  const project = createProject(t);
  // cpSync copies nothing to a path that is not ASCII.
  await cp(join(repository, "packages"), project.path("Shop"), { recursive: true });
  const inShop = (...args) => project.mortise(...args, "--root", ".\\Shop\\");
  expect(inShop("check"), 0, /No problems/);
  expect(inShop("run", "@shop/app"), 0, /\d\.\d\d/);
  expect(inShop("link", "@shop/app", "--out", "Image"), 0);
  expect(project.node(["Image\\main.mjs"]), 0, /\d\.\d\d/);
});

test("CommonJS with decorators, and a thread", (t) => {
  const project = greeter(t, {
    "app/main.ts":
      'import { Worker } from "node:worker_threads";\nnew Worker(new URL("./thread.cts", import.meta.url));',
    "app/thread.cts": `import { Greeter } from "api";
const say = (_: unknown, { name }: ClassDecoratorContext) => console.log(name, Greeter.id);
@say export class Loud {}`,
  });
  expect(project.mortise("run", "app"), 0, /^Loud api#Greeter\s*$/);
});

test("an esbuild bundle has the services, and a refused import fails its build", (t) => {
  const project = greeter(t, {
    "build.js": `import { build } from "esbuild";
import mortise from "mortise/esbuild";
await build({ entryPoints: [process.argv[2]], bundle: true, format: "esm", outfile: "out/app.js", plugins: [mortise()] });`,
    "app/shortcut.ts": shortcut,
  });
  expect(project.node(["build.js", "app\\main.ts"]), 0);
  expect(project.node(["out\\app.js"]), 0, HELLO);
  expect(project.node(["build.js", "app\\shortcut.ts"]), 1, /not-readable/);
});

const spellings = {
  "a lower-case drive": (path) => path[0].toLowerCase() + path.slice(1),
  "upper case": (path) => path.toUpperCase().replace(/(MAIN|NODE_MODULES).*/, (end) => end.toLowerCase()),
};
for (const [name, spell] of Object.entries(spellings)) {
  test(`a root in ${name} runs, has one instance of a module, and still refuses`, (t) => {
    const project = greeter(t, {
      "app/main.ts": `import { moduleOf } from "mortise";
import * as byName from "api";
import * as byPath from "../api/index.js";
const greeting = (await moduleOf(import.meta).load(byName.Greeter).one()).greet("x");
const hidden = ["..", "english", "greeter.js"].join("/");
console.log(greeting, byName === byPath, await import(hidden).then(() => "let through", (error) => error.code));`,
      "boot.mjs": `import { boot } from "mortise";
await (await boot({ root: import.meta.dirname })).module("app").import("./main.ts");`,
    });
    const same = /^Hello, x! true not-readable\s*$/;
    const cwd = spell(project.root);
    expect(project.mortise("check", "--root", cwd), 0, /\(3 modules/);
    expect(project.node([spell(cli), "run", "app"], { cwd }), 0, same);
    expect(project.node([...REGISTER, "app\\main.ts"], { cwd }), 0, same);
    expect(project.node(["boot.mjs"], { cwd }), 0, same);
    expect(project.mortise("link", "app", "--out", "image"), 0);
    expect(project.node([spell(project.path("image/main.mjs"))]), 0, same);
  });
}

test("an import in the wrong case is judged by the file that Windows finds", (t) => {
  const project = greeter(t, { "english/plain.cjs": "", "english/plain.js": "" });
  for (const [file, source, refusal = /not-readable/] of [
    // Windows finds no such file before a build, and neither does mortise.
    ["wrong.ts", 'import "../English/Greeter.js";', /ERR_MODULE_NOT_FOUND/],
    ["wrong.ts", 'import "../English/Greeter.ts";'],
    ["wrong.js", 'import "../English/Plain.js";'],
    ["wrong.cjs", 'require("../English/Plain.cjs");'],
    ["wrong.cjs", 'require("../english/PLAIN.cjs");'],
  ]) {
    project.write({ [`app/${file}`]: source });
    expect(project.mortise("check"), 1, /not-readable/);
    expect(project.node([...REGISTER, `app\\${file}`]), 1, refusal);
    project.remove(`app/${file}`);
  }
});
