import assert from "node:assert/strict";
import { test } from "node:test";
import { checkCases, workspace } from "./workspace.js";

const DEEP = 'import "../lib/src/secret.js";\n';

function baselined(t, files) {
  const project = workspace(t, files);
  assert.equal(project.mortise("check", "--update-baseline").status, 0);
  assert.deepEqual(project.check().found, []);
  return project;
}

test("the baseline is versioned and sorted, one entry a line", (t) => {
  const project = baselined(t, { "app/b.ts": `${DEEP}${DEEP}import "other";` });
  assert.equal(
    project.read("mortise.baseline.json"),
    `{
  "version": 1,
  "entries": [
    { "module": "app", "code": "not-exported", "target": "lib/src/secret", "file": "app/b.ts", "count": 2 },
    { "module": "app", "code": "not-readable", "target": "other", "file": "app/b.ts", "count": 1 }
  ]
}
`,
  );
});

test("it survives moved lines and renamed files, on either side", (t) => {
  const project = baselined(t, { "app/b.ts": DEEP });
  project.remove("app/b.ts");
  project.write({ "app/renamed.ts": `\n\n${DEEP}` });
  assert.deepEqual(project.check().found, []);
  project.remove("lib/src/secret.ts");
  project.write({ "lib/src/moved.ts": "", "app/renamed.ts": 'import "../lib/src/moved.js";' });
  assert.deepEqual(project.check().found, []);
});

test("one more violation of a known kind fails, and the new one is shown", (t) => {
  const project = baselined(t, { "app/b.ts": DEEP });
  project.write({ "app/a.ts": DEEP });
  const { found, status } = project.check();
  assert.deepEqual([found, status], [["not-exported app/a.ts"], 1]);
});

test("an entry doesn't pass to another file of the same module", (t) => {
  const project = baselined(t, { "app/b.ts": DEEP, "lib/src/more.ts": "" });
  project.write({ "app/b.ts": 'import "../lib/src/more.js";' });
  assert.deepEqual(project.check().found, ["not-exported app/b.ts", "stale-baseline mortise.baseline.json"]);
});

test("a stale entry is a warning at its line", (t) => {
  const project = baselined(t, { "app/b.ts": DEEP });
  project.remove("app/b.ts");
  const { diagnostics, status } = project.check();
  assert.deepEqual([status, diagnostics.map(({ code, line }) => [code, line])], [0, [["stale-baseline", 4]]]);
});

test("a new edge in an accepted tangle fails", (t) => {
  const requiring = (name, ...modules) => ({
    [`${name}/module-info.json`]: { name, requires: modules.map((module) => ({ module, transitive: true })) },
  });
  const project = baselined(t, { ...requiring("a", "b"), ...requiring("b", "c"), ...requiring("c", "a") });
  project.write(requiring("b", "c", "a"));
  assert.deepEqual(
    project.check().diagnostics.map(({ message }) => message),
    ["requirements form a loop: a -> b -> a"],
  );
});

test("an invalid descriptor is never accepted, and costs the baseline no entry", (t) => {
  const project = baselined(t, { "app/b.ts": DEEP });
  const before = project.read("mortise.baseline.json");
  project.write({ "app/module-info.json": '{ "name": "app"' });
  const { found, status } = project.check("--update-baseline");
  assert.deepEqual([found, status], [["invalid-descriptor app/module-info.json"], 1]);
  assert.equal(project.read("mortise.baseline.json"), before);
});

test("a torn file costs the baseline no entry", (t) => {
  const project = baselined(t, { "app/b.ts": DEEP });
  project.write({ "app/b.ts": `${DEEP}import {` });
  assert.deepEqual(project.check().found, ["unparsable-file app/b.ts"]);
  assert.deepEqual(project.check("--update-baseline").found, []);
  project.write({ "app/b.ts": DEEP });
  assert.deepEqual(project.check().found, ["stale-baseline mortise.baseline.json"]);
});

test("a baseline in mid-merge stops the check, and updating mends it", (t) => {
  const project = workspace(t, { "mortise.baseline.json": '{\n<<<<<<< HEAD\n"version": 1' });
  const { status, stderr } = project.mortise("check");
  assert.equal(status, 2);
  assert.match(stderr, /mortise\.baseline\.json:2:1: .*merge conflict/);
  assert.equal(project.mortise("check", "--update-baseline").status, 0);
});

test("a later format is neither misread nor overwritten", (t) => {
  const later = '{ "version": 2, "accepted": [] }';
  const project = workspace(t, { "mortise.baseline.json": later });
  assert.match(project.mortise("check").stderr, /format version 2[^]*update mortise/);
  assert.equal(project.mortise("check", "--update-baseline").status, 2);
  assert.equal(project.read("mortise.baseline.json"), later);
});

checkCases({
  "an ignore comment covers one line": [
    {
      "app/a.ts":
        '// mortise-ignore not-readable: old\nimport "other";\nimport "other";\nimport "other"; // mortise-ignore not-readable: old\nimport "other";',
    },
    "not-readable app/a.ts:3",
    "not-readable app/a.ts:5",
  ],
  "above an import of several lines, or above other such comments": [
    {
      "app/a.ts":
        '// mortise-ignore not-readable: old\nimport {\n  a,\n} from "other";\n// mortise-ignore not-readable: old\n// mortise-ignore dynamic-import: any\nimport("other", import(a));',
    },
  ],
  "an ignore comment that is unused, misspelt, without a reason, or only a string": [
    {
      "app/a.ts":
        '// mortise-ignore not-exported: gone\nimport "lib";\n// mortise-ignore not-readable\nimport "other";\nimport "other"; "// mortise-ignore not-readable: no";',
    },
    "unused-ignore app/a.ts:1",
    "unused-ignore app/a.ts:3",
    "not-readable app/a.ts:4",
    "not-readable app/a.ts:5",
  ],
  "an ignore comment in a descriptor": [
    {
      "app/module-info.json":
        '{ "name": "app", "requires": [\n"lib",\n"other" // mortise-ignore unused-requires: loaded by name\n] }',
    },
  ],
});
