import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { base, workspace } from "../../tools/check/workspace.js";
import { cli, createProject, link, repository } from "../../support/project.js";
import { savedForms } from "./saved-forms.js";

for (const [form, save] of Object.entries(savedForms)) {
  test(`every kind of file may be saved as ${form}`, (t) => {
    const folder = "my app #1 é 100%";
    const texts = {
      "package.json": '{\n"dependencies": { "left": "1" } }',
      ".gitignore": "dist\nbuilt\n",
      "mortise.config.json": '{ // café\n"virtual": ["virtual:*",], }',
      "mortise.baseline.json":
        '{ "version": 1,\n"entries": [{ "module": "odd", "code": "not-readable", "target": "other", "file": "", "count": 1 }] }',
      [`${folder}/module-info.json`]: '{\n/* é */ "requires": ["left", "lib",],\n}',
      [`${folder}/package.json`]: '{\n"name": "odd" }',
      [`${folder}/tsconfig.json`]: '{ // é\n"compilerOptions": { "paths": { "s": ["../lib/src/secret.ts"], } } }',
      [`${folder}/dist/a.js`]: 'import "./gone.js";',
      [`${folder}/a.ts`]: 'import "left";\nimport "virtual:x";\nimport "other";\n/* é */ import "s";',
    };
    const { diagnostics } = workspace(
      t,
      Object.fromEntries(Object.entries(texts).map(([file, text]) => [file, save(text)])),
    ).check();
    assert.deepEqual(
      diagnostics.map(({ code, file, line, column }) => `${code} ${file}:${line}:${column}`),
      [`not-exported ${folder}/a.ts:4:16`],
    );
  });
}

test("absurd files are refused by their limit, in a small heap", (t) => {
  const project = workspace(t, {
    "big/module-info.json": `{ "description": "${"x".repeat(50 * 2 ** 20)}" }`,
    "app/big.js": "a;".repeat(9 * 2 ** 20),
    "app/dense.js": `${"a;".repeat(2 ** 21)}defineService("app#a");`,
    "app/deep.tsx": `defineService(${"[".repeat(200_000)}${"]".repeat(200_000)})`,
    "app/long.tsx": `defineService(${"a=>".repeat(30_000)}a)`,
  });
  const { stdout, stderr, status } = project.node(["--max-old-space-size=256", cli, "check"]);
  assert.deepEqual([status, stderr], [1, ""]);
  assert.match(stdout, /error\[invalid-descriptor\] big\/module-info.json is 50.1 MB, over the limit of 1 MB/);
  assert.match(stdout, /error\[unparsable-file\] app\/big.js is 18 MB, over the limit of \d+ MB/);
  assert.match(stdout, /app\/dense.js can't be parsed.* limit of 800000/);
  assert.equal(stdout.match(/nested too deeply/g).length, 2);
});

test("loops of links, dead links and pipes cause no hang", (t) => {
  const project = workspace(t, {
    "app/up": link(".."),
    "app/self.ts": link("self.ts"),
    "app/dead.ts": link("nowhere.ts"),
    "app/a.ts": 'import "./self.js";\nimport "./up/app/up/other/index.js";',
    "loop/module-info.json": link("module-info.json"),
    "mortise.config.json": { layers: [{ name: "all", modules: ["**"] }] },
  });
  if (process.platform !== "win32") execFileSync("mkfifo", [project.path("app/pipe.ts")], { timeout: 60_000 });
  assert.deepEqual(project.check().found, [
    "unresolved-import app/a.ts",
    "not-readable app/a.ts",
    "invalid-descriptor loop/module-info.json",
  ]);
});

test("unreadable files and folders are reported", { skip: process.platform === "win32" }, (t) => {
  const project = workspace(t, {
    "app/closed.ts": "",
    "app/closed/a.ts": "",
    "app/tsconfig.json": "{ nope",
    "app/package.json": "[",
  });
  // Root reads everything, so the command runs as another user, from a copy that this user can reach.
  const copy = createProject(t, { "package.json": { type: "module" } });
  cpSync(`${repository}/dist`, copy.path("dist"), { recursive: true });
  for (const folder of [project.root, copy.root]) chmodSync(folder, 0o755);
  for (const path of ["app/closed.ts", "app/closed"]) chmodSync(project.path(path), 0);
  const { stdout } = project.node(
    [copy.path("dist/cli.js"), "check", "--format", "json"],
    process.getuid() === 0 ? { uid: 65534 } : {},
  );
  chmodSync(project.path("app/closed"), 0o755);
  assert.deepEqual(
    JSON.parse(stdout).diagnostics.map(({ code, file }) => `${code} ${file}`),
    ["app/closed", "app/closed.ts", "app/package.json", "app/tsconfig.json"].map((file) => `unparsable-file ${file}`),
  );
});

test("a file that can't be written is a clear error", { skip: process.platform !== "linux" }, (t) => {
  const { status, stderr } = workspace(t).mortise("graph", "--out", "/proc/nowhere/graph.dot");
  assert.equal(status, 2);
  assert.match(stderr, /^error\[write-failed\] .*graph\.dot can't be written: .*\n {2}hint: .*\n$/);
});

test("a file that vanishes in mid-run is reported", (t) => {
  const vanish = `const fs = require("node:fs"), list = fs.readdirSync;
fs.readdirSync = (folder, options) => {
  const entries = list(folder, options);
  if (folder.endsWith("app")) fs.rmSync(folder + "/brief.ts", { force: true });
  return entries;
};`;
  const project = workspace(t, { "app/brief.ts": "", "vanish.txt": vanish });
  const { stdout, stderr } = project.node(["--require", project.path("vanish.txt"), cli, "check"]);
  assert.match(stdout, /^error\[unparsable-file\] app\/brief\.ts can't be read: it is not there/);
  assert.equal(stderr, "");
});

test("a closed pipe ends the command quietly", async (t) => {
  const project = workspace(t, { "app/a.ts": 'import "other";\n'.repeat(3000) });
  const child = project.start([cli, "check", "--format", "json"]);
  child.stdout.once("data", () => child.stdout.destroy());
  const stderr = child.stderr.toArray();
  const [status] = await once(child, "close");
  assert.deepEqual([status, (await stderr).join("")], [1, ""]);
});

test("no mutation of a valid descriptor or source ends in anything but diagnostics", (t) => {
  const descriptor = JSON.stringify({
    name: "NAME",
    version: "1.0.0",
    requires: ["lib", { module: "other", version: "^1", transitive: true }],
    exports: { ".": "./a.tsx", "./p/*": { path: "./*.ts", to: ["app"] } },
    uses: [{ service: "lib#open", min: 0, max: 1 }],
    provides: [{ service: "lib#open", with: "./a.tsx#A", properties: { a: [1] } }],
    builtins: ["fs"],
    activator: "./b.ts",
    resources: "./",
  });
  const source =
    'import { a, type B } from "lib";\nexport * from "./b.js"; // mortise-ignore cycle: x\nexport const A = defineService("NAME#A");\nmoduleOf(import.meta).load(a, require("fs"), import(`x`), /y/);';
  const token = fc.constantFrom(
    ..."{}[]()<>\"'`\\/*,:#.%\n\0é",
    "",
    "null",
    "1e999",
    "__proto__",
    '"a":',
    "../",
    "\uD800",
    "/*",
    "${",
  );
  const mutated = (text) =>
    fc
      .array(fc.tuple(fc.nat(text.length), fc.nat(6), token), { minLength: 1, maxLength: 3 })
      .map((edits) =>
        edits.reduce((result, [at, length, insert]) => result.slice(0, at) + insert + result.slice(at + length), text),
      );
  const [descriptors, sources] = [descriptor, source].map((text) =>
    fc.sample(mutated(text), { seed: 7, numRuns: 400 }),
  );
  const files = descriptors.flatMap((text, index) => [
    [`d${index}/module-info.json`, text.replace("NAME", `d${index}`)],
    [`s${index}/module-info.json`, descriptor.replace("NAME", `s${index}`)],
    ...["a.tsx", "b.ts"].map((file) => [`s${index}/${file}`, sources[index].replace("NAME", `s${index}`)]),
  ]);
  const { status, diagnostics } = workspace(t, Object.fromEntries(files)).check();
  assert.equal(status, 1);
  assert.ok(diagnostics.filter(({ code }) => code === "invalid-descriptor").length > 200);
  assert.deepEqual(
    diagnostics.filter(
      ({ message, hint, file, line, column }) => !(message && hint && file && line >= 1 && column >= 1),
    ),
    [],
  );
});

test("the order in which files were made changes no output", (t) => {
  const files = Object.entries({
    ...base,
    "app/a.ts": 'import "other";',
    "app/b.ts": 'import "other";\nimport "lib/src/secret";',
    "one/module-info.json": { name: "twin", requires: ["loop"] },
    "two/module-info.json": { name: "twin" },
    "loop/module-info.json": { name: "loop", requires: ["twin", "absent"] },
  });
  const orders = fc.sample(fc.shuffledSubarray(files, { minLength: files.length }), { seed: 3, numRuns: 5 });
  const outputs = orders.map((order) => createProject(t, Object.fromEntries(order)).mortise("check").stdout);
  assert.match(outputs[0], /6 errors/);
  assert.equal(new Set(outputs).size, 1);
});
