import assert from "node:assert/strict";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { test } from "node:test";
import { basics, clock, openEditor, SECRET } from "./support.js";

// A missing file of another module is refused just as it was, so removal shows only on a module's own.
const OWN = 'import "./own.js";';
const withOwn = { ...basics, "app/own.js": "" };

const aliasTo = (file) => ({ compilerOptions: { paths: { "~": [file] } } });

/** For each kind of edit: the files before it, a text, what is found, the edit, and what is found then. */
const EDITS = {
  "its own descriptor": [
    {},
    'import "other";',
    "not-readable",
    { "app/module-info.json": { name: "app", requires: ["other"] } },
  ],
  "another module's descriptor": [
    {},
    SECRET,
    "not-exported",
    { "lib/module-info.json": { name: "lib", exports: { "./s": "./secret.js" } } },
  ],
  "a new project file": [{}, SECRET, "not-exported", { "mortise.config.json": { rules: { "not-exported": "off" } } }],
  "a package.json": [
    { "app/package.json": {} },
    'import "zod";',
    "unresolved-import",
    { "app/package.json": { dependencies: { zod: "4" } } },
  ],
  "the base of a tsconfig": [
    { "app/tsconfig.json": { extends: "../base.json" }, "base.json": aliasTo("./lib/secret.js") },
    'import "~";',
    "not-exported",
    { "base.json": aliasTo("./lib/index.js") },
  ],
  "a .gitignore": [{ ".gitignore": "" }, SECRET, "not-exported", { ".gitignore": "app/index.js" }],
  "a new file": [{}, 'import "./new/file.js";', "unresolved-import", { "app/new/file.js": "" }],
  "a new module": [
    { "app/module-info.json": { name: "app", requires: ["fresh"] }, "fresh/index.js": "" },
    'import "../fresh/index.js";',
    "unowned-import",
    { "fresh/module-info.json": { name: "fresh" } },
  ],
  "an install": [
    {},
    'import "zod";',
    "unresolved-import",
    { "node_modules/zod/package.json": { name: "zod" } },
    "not-readable",
  ],
  "the file that defines a service": [
    {
      "app/module-info.json": { name: "app", requires: ["lib"], uses: ["lib#B"] },
      "lib/index.js": 'import { defineService } from "mortise";\nexport const S = defineService("lib#A");\n',
    },
    'import { moduleOf } from "mortise"; import { S } from "lib"; moduleOf(import.meta).load(S);',
    "undeclared-use",
    { "lib/index.js": 'import { defineService } from "mortise";\nexport const S = defineService("lib#B");\n' },
  ],
};

for (const [what, [files, text, before, edit, after]] of Object.entries(EDITS)) {
  test(`it notices ${what}`, async (t) => {
    const editor = openEditor(t, { ...basics, ...files });
    assert.deepEqual(await editor.found("app/index.js", text), [`${before} 1`]);
    editor.write(edit);
    assert.deepEqual(await editor.found("app/index.js", text), after ? [`${after} 1`] : []);
  });
}

test("it notices a removed file, from a file that it has not linted before", async (t) => {
  const editor = openEditor(t, withOwn);
  assert.deepEqual(await editor.found("app/a.js", OWN), []);
  editor.remove("app/own.js");
  assert.deepEqual(await editor.found("app/b.js", OWN), ["unresolved-import 1"]);
});

test("it notices an edit to files that had long been unchanged", async (t) => {
  const editor = openEditor(t, basics);
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() + 60_000 });
  for (const file of ["app/a.js", "app/b.js"])
    assert.deepEqual(await editor.found(file, 'import "other";'), ["not-readable 1"]);
  editor.write({ "app/module-info.json": { name: "app", requires: ["other"] } });
  assert.deepEqual(await editor.found("app/a.js", 'import "other";'), []);
});

test("while nothing changes, the project is read once", async (t) => {
  const editor = openEditor(t, basics);
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() + 60_000 });
  for (const file of ["app/a.js", "app/b.js"]) await editor.lint(file, SECRET);

  const reads = ["openSync", "readFileSync", "readdirSync"].map((name) => t.mock.method(fs, name).mock);
  syncBuiltinESMExports();
  t.after(syncBuiltinESMExports);
  // The linted file itself is looked at, to tell whether its text is saved.
  const isOfProject = (path) => path.startsWith(editor.root) && !/f\d+\.js$/.test(path);
  const readsInProject = () =>
    reads.flatMap(({ calls }) => calls).filter((call) => isOfProject(`${call.arguments[0]}`));
  for (let index = 0; index < 50; index++) assert.equal((await editor.lint(`app/f${index}.js`, SECRET)).length, 1);
  assert.equal(readsInProject().length, 0);

  editor.write({ "app/new.js": "" });
  await editor.lint("app/f0.js", SECRET);
  assert.notEqual(readsInProject().length, 0);
});

test("typing doesn't use up the looks that a file which is opened needs", async (t) => {
  const editor = openEditor(t, { ...withOwn, "app/opened.js": OWN });
  clock.step = 100;
  for (let index = 0; index < 10; index++) await editor.lint("app/index.js", `// ${index}`);
  clock.step = 0;
  await editor.lint("app/index.js", OWN);
  editor.remove("app/own.js");
  assert.deepEqual(await editor.found("app/opened.js"), ["unresolved-import 1"]);
});

// Last, since it leaves the plugin with no time to spend.
test("a long run looks for changes less often, but an editor never misses one", async (t) => {
  const files = Array.from({ length: 40 }, (_, index) => `app/f${index}.js`);
  const editor = openEditor(t, { ...withOwn, ...Object.fromEntries(files.map((file) => [file, SECRET + OWN])) });
  // On this clock every look takes long.
  clock.step = 100;
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() + 60_000 });
  const stats = t.mock.method(fs, "statSync").mock;
  syncBuiltinESMExports();
  t.after(syncBuiltinESMExports);
  for (const file of files) assert.deepEqual(await editor.found(file), ["not-exported 1"]);
  const looks = stats.calls.filter((call) => call.arguments[0] === editor.path("lib")).length;
  assert.ok(looks > 0 && looks < files.length / 4, `${looks} looks`);

  editor.remove("app/own.js");
  assert.deepEqual(await editor.found("app/index.js", OWN), ["unresolved-import 1"]);
  editor.write({ "app/own.js": "" });
  assert.deepEqual(await editor.found(files[0]), ["not-exported 1"]);
});
