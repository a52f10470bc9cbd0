import assert from "node:assert/strict";
import { on } from "node:events";
import { existsSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { cli, createProject, link } from "../../support/project.js";
import { workspace } from "./workspace.js";

const CACHE = "node_modules/.cache/mortise/scans.json";

/** Files are cached only once they are older than a tick of the file system's clock. */
async function cachedWorkspace(t, files) {
  const project = workspace(t, files);
  await setTimeout(100);
  project.check();
  assert.match(project.read(CACHE), /uses-lib\.ts/);
  return project;
}

const service = (id) => `import { defineService } from "mortise";\nexport const open = defineService("${id}");`;
const contents = {
  "app/a.ts": [
    'import "other";',
    'import "lib";  ',
    'import "./b.js";',
    'import "alias";',
    'import "left";',
    "import {",
    'import { open } from "lib";\nmoduleOf(import.meta).load(open);',
  ],
  "app/b.ts": ['import "../lib/src/secret.js";', "", link("../other/index.ts"), link("uses-lib.ts"), undefined],
  "app/.cache/d.ts": ['import "other";'],
  "app/e.scss": ['@use "../other/theme";', ""],
  "app/types.d.ts": ['declare module "left";', "", undefined],
  "app/sub/c.ts": ['import "other";', undefined],
  "app/sub/module-info.json": [{ name: "sub", requires: ["other"] }, undefined],
  "app/module-info.json": [{ name: "app" }, { name: "app", requires: ["lib", "other"], uses: ["lib#open"] }, "{"],
  "app/package.json": [{ dependencies: { left: "1" } }, {}, undefined],
  "app/tsconfig.json": [{ extends: "../base.json" }, undefined],
  "base.json": [
    { compilerOptions: { paths: { alias: ["./other/index.ts"] } } },
    { compilerOptions: { paths: { alias: ["./lib/src/secret.ts"] } } },
  ],
  "lib/src/index.ts": ["export const open = 1;", service("lib#open"), service("lib#shut"), "export {};"],
  "lib/src/secret.ts": ["", undefined],
  ".gitignore": ["b.ts", ""],
  "mortise.config.json": [{ rules: { "not-readable": "warn" } }, undefined],
};
const edit = fc
  .constantFrom("app/a.ts", "app/b.ts", "app/b.ts", "lib/src/index.ts", ...Object.keys(contents))
  .chain((file) => fc.tuple(fc.constant(file), fc.constantFrom(...contents[file])));

function startWatch(project) {
  const child = project.start([cli, "check", "--watch", "--format", "json"], { timeout: 300_000 });
  const reports = on(createInterface(child.stdout), "line", { close: ["close"] });
  let latest;
  return async (expected) => {
    while (!isDeepStrictEqual(latest, expected)) {
      const next = await reports.next();
      if (next.done) assert.deepEqual(latest, expected);
      latest = JSON.parse(next.value[0]);
    }
  };
}

const reportOf = (project, ...flags) => JSON.parse(project.mortise("check", "--format", "json", ...flags).stdout);

test("after random edits, cached and watched results equal --no-cache", async (t) => {
  const project = await cachedWorkspace(t, {
    "app/a.ts": 'import "other";',
    "app/b.ts": "",
    "app/uses-b.ts": 'import "./b.js";',
  });
  const watchReaches = startWatch(project);
  const seen = new Set();
  for (const [file, content] of fc.sample(edit, { seed: 11, numRuns: 30 })) {
    if (file === "app/b.ts" || content === undefined) rmSync(project.path(file), { force: true });
    if (content !== undefined) project.write({ [file]: content });
    const expected = reportOf(project, "--no-cache");
    assert.deepEqual(reportOf(project), expected, file);
    await watchReaches(expected);
    seen.add(JSON.stringify(expected));
  }
  assert.ok(seen.size > 10);
});

test("a file that becomes a link, a link that becomes a file, and a new .cache folder are noticed", async (t) => {
  const project = await cachedWorkspace(t, {
    "app/a.ts": 'import "./b.json";',
    "app/b.json": "1",
    "other/b.json": "2",
  });
  for (const [files, ...expected] of [
    [{ "app/b.json": link("../other/b.json") }, "not-readable app/a.ts"],
    [{ "app/b.json": "1" }],
    [{ "app/.cache/c.ts": 'import "other";' }, "not-readable app/.cache/c.ts"],
  ]) {
    if ("app/b.json" in files) project.remove("app/b.json");
    project.write(files);
    assert.deepEqual(project.check().found, expected);
  }
});

/** Runs `check`, and gives the sources that its main thread opened. */
function openedByCheck(t, project, ...flags) {
  const spy = `const fs = require("node:fs"), { openSync } = fs;
fs.openSync = (file, ...rest) => (String(file).endsWith(".ts") && fs.writeSync(2, file + "\\n"), openSync(file, ...rest));`;
  const preload = createProject(t, { "spy.cjs": spy }).path("spy.cjs");
  const { stderr, stdout } = project.node(["--require", preload, cli, "check", "--format", "json", ...flags]);
  return { opened: stderr.split("\n").filter(Boolean), report: JSON.parse(stdout) };
}

test("a second check reuses the report, and after an edit reads only the edited file", async (t) => {
  const project = await cachedWorkspace(t, { "app/a.ts": 'import "other";', "app/b.ts": "" });
  // A check that judged a.ts anew would open it for the line of its finding.
  assert.deepEqual(openedByCheck(t, project).opened, []);
  project.write({ "app/a.ts": "" });
  assert.deepEqual(openedByCheck(t, project).opened, [project.path("app/a.ts")]);
});

test("a plain check, which has a short way to the last report, prints what a fresh one does", async (t) => {
  const project = await cachedWorkspace(t, { "app/a.ts": 'import "other";' });
  const outcome = (...flags) => (({ status, stdout }) => ({ status, stdout }))(project.mortise("check", ...flags));
  assert.deepEqual(outcome(), { ...outcome("--no-cache"), status: 1 });
  project.write({ "app/a.ts": "" });
  assert.deepEqual(outcome(), { ...outcome("--no-cache"), status: 0 });
});

test("a finding that the baseline accepts costs no second reading of its file", (t) => {
  const project = workspace(t, { "app/a.ts": 'import "other";' });
  project.check("--update-baseline");
  const { opened, report } = openedByCheck(t, project, "--no-cache");
  assert.deepEqual([opened.filter((file) => file === project.path("app/a.ts")).length, report.diagnostics], [1, []]);
});

test("watch follows a save by rename, and a folder that is replaced", async (t) => {
  const project = workspace(t, { "app/sub/a.ts": "" });
  const watchReaches = startWatch(project);
  const steps = [
    () => {},
    () => {
      project.write({ "app/sub/a.tmp": 'import "other";' });
      renameSync(project.path("app/sub/a.tmp"), project.path("app/sub/a.ts"));
    },
    () => {
      project.remove("app/sub");
      project.write({ "app/sub/a.ts": "" });
    },
    () => project.write({ "app/sub/a.ts": 'import "./gone.js";' }),
  ];
  for (const step of steps) {
    step();
    await watchReaches(reportOf(project, "--no-cache"));
  }
});

test("watch does not refill a node_modules that is being removed", async (t) => {
  const project = await cachedWorkspace(t, { "app/a.ts": "" });
  const watchReaches = startWatch(project);
  await watchReaches(reportOf(project, "--no-cache"));
  project.remove("node_modules");
  project.remove("app/a.ts");
  await watchReaches(reportOf(project, "--no-cache"));
  assert.equal(existsSync(project.path("node_modules")), false);
});

test("a same-size edit with the old time, and a damaged cache, change no result", async (t) => {
  const project = await cachedWorkspace(t, { "app/a.ts": 'import "lib";  ', "app/b.ts": 'import "other";' });
  const { atime, mtime } = statSync(project.path("app/a.ts"));
  project.write({ "app/a.ts": 'import "other";' });
  utimesSync(project.path("app/a.ts"), atime, mtime);
  const expected = ["not-readable app/a.ts", "not-readable app/b.ts"];
  assert.deepEqual(project.check().found, expected);

  const sound = readFileSync(project.path(CACHE), "utf8");
  for (const damaged of [sound.replace('"other"', '"lib"'), sound.slice(0, -9), "", "null"]) {
    writeFileSync(project.path(CACHE), damaged);
    assert.deepEqual(project.check().found, expected);
  }
  project.remove("node_modules");
  project.write({ "node_modules/.cache": "a file, so that nothing can be written below it" });
  assert.deepEqual(project.check().found, expected);
});

test("--no-cache writes nothing", (t) => {
  const project = workspace(t);
  assert.equal(project.check("--no-cache").status, 0);
  assert.equal(existsSync(project.path("node_modules")), false);
});

test("a project that is large enough for two threads gives the same findings", (t) => {
  const sources = ['import "lib";', 'import "other";', 'export const A = () => require("other");', "import {"];
  const files = Array.from({ length: 3_000 }, (_, index) => [
    `app/f${index}.ts`,
    sources[index % 100 < 3 ? (index % 100) + 1 : 0],
  ]);
  const expected = files.flatMap(([file, text]) =>
    text === sources[0] ? [] : `${text === sources[3] ? "unparsable-file" : "not-readable"} ${file}`,
  );
  const { opened, report } = openedByCheck(t, workspace(t, Object.fromEntries(files)), "--no-cache");
  assert.deepEqual(report.diagnostics.map(({ code, file }) => `${code} ${file}`).sort(), expected.sort());
  // However slow the worker is, the main thread leaves it a part.
  if (availableParallelism() > 1) assert.ok(opened.length < files.length, "the main thread read every file");
});
