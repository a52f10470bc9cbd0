import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { workspace } from "../check/workspace.js";
import { savedForms } from "../../project/input/saved-forms.js";
import { createProject } from "../../support/project.js";

// Each module imports "lib" and nothing else. Each case is [before, after].
const layouts = [
  ["{}", '{\n  "requires": ["lib"]\n}'],
  ['{ "description": "x" }', '{ "description": "x", "requires": ["lib"] }'],
  ['{\n\t"description": "x" // why\n}\n', '{\n\t"description": "x", // why\n\t"requires": ["lib"]\n}\n'],
  ['{ "requires": [] }', '{ "requires": ["lib"] }'],
  ['{ "requires": ["other", "lib"] }', '{ "requires": ["lib"] }'],
  ['{ "requires": ["lib", "other"] }', '{ "requires": ["lib"] }'],
  ['{ "requires": [ "lib", "other" ] }', '{ "requires": [ "lib" ] }'],
  [
    '{ "requires": [\n    "app", // a, b\n    "lib", // needed\n    "other"\n] }',
    '{ "requires": [\n    // a, b\n    "lib" // needed\n] }',
  ],
  [
    '{ "requires": [\n  // first\n  "@types/node", /* c */\n  "other",\n] }',
    '{ "requires": [\n  // first\n  "@types/node", /* c */\n  "lib",\n] }',
  ],
  ['{\n  "requires": [\n    "other"\n  ]\n}', '{\n  "requires": [\n    "lib"\n  ]\n}'],
  ['{ "requires": ["lib", // why\n  "other"] }', '{ "requires": ["lib" // why\n  ] }'],
  ['{ "requires": ["lib", { "module": "other" /* old */ }] }', '{ "requires": ["lib" /* old */] }'],
  [
    '{ "requires": [{ "module": "lib", "test": true, "version": "^1" }] }',
    '{ "requires": [{ "module": "lib", "version": "^1" }] }',
  ],
  ['{ "requires": ["lib",\n"other" // mortise-ignore unused-requires: by name\n] }'],
];

test("it edits requires and keeps comments, order and layout", (t) => {
  const files = layouts.flatMap(([before], index) => [
    [`m${index}/module-info.json`, before],
    [`m${index}/package.json`, { name: `m${index}`, devDependencies: { "@types/node": "*" } }],
    [`m${index}/a.ts`, 'import "lib";'],
  ]);
  const project = workspace(t, Object.fromEntries(files));
  const texts = () => layouts.map((_, index) => project.read(`m${index}/module-info.json`));

  assert.equal(project.mortise("sync", "--check").status, 1);
  assert.deepEqual(
    texts(),
    layouts.map(([before]) => before),
  );
  assert.equal(project.mortise("sync").status, 0);
  assert.deepEqual(
    texts(),
    layouts.map(([before, after = before]) => after),
  );
  assert.deepEqual(project.check().found, []);
  assert.equal(project.mortise("sync", "--check").status, 0);
});

test("it writes a file back in the form that it had", (t) => {
  const text = (name, more) => `{\n  "name": "${name}", // café\n  "requires": [\n    "lib"${more}\n  ]\n}\n`;
  const forms = Object.values(savedForms);
  const files = forms.flatMap((save, index) => [
    [`m${index}/module-info.json`, save(text(`m${index}`, ""))],
    [`m${index}/a.ts`, 'import "lib";\nimport type {} from "other";'],
  ]);
  const project = workspace(t, Object.fromEntries(files));
  project.mortise("sync");
  for (const [index, save] of forms.entries()) {
    assert.deepEqual(
      readFileSync(project.path(`m${index}/module-info.json`)),
      save(text(`m${index}`, ',\n    { "module": "other", "static": true }')),
    );
  }
});

test("it reports what it must not do: a cycle, an edge down the layers, a wider export", (t) => {
  const project = workspace(t, {
    "mortise.config.json": {
      layers: [
        { name: "top", modules: ["app", "lib"] },
        { name: "bottom", modules: ["other"] },
      ],
    },
    "app/index.ts": 'import "other";\nimport "lib/src/secret";',
    "lib/src/b.ts": 'import "app";',
  });
  const before = ["app", "lib"].map((name) => project.read(`${name}/module-info.json`));
  const { stdout, status } = project.mortise("sync");
  assert.equal(status, 1);
  assert.match(
    stdout,
    /lib imports app, but the requirement was not added, because it would make a cycle: lib -> app -> lib/,
  );
  assert.match(stdout, /app imports other, but .* "bottom", no ancestor of "top"/);
  assert.match(stdout, /error\[not-exported\]/);
  assert.deepEqual(
    ["app", "lib"].map((name) => project.read(`${name}/module-info.json`)),
    before,
  );
});

test("it reports a required workspace module that package.json lacks", (t) => {
  const project = workspace(t, { "app/package.json": { name: "app" }, "lib/package.json": { name: "lib" } });
  assert.match(
    project.mortise("sync").stdout,
    /app requires lib, which its package.json lacks: add "lib" to dependencies in app\/package.json/,
  );
});

test("it removes nothing from a module whose imports it can't all see", (t) => {
  const project = workspace(t, {
    "app/uses-lib.ts": "import {",
    "other/module-info.json": { name: "other", requires: ["lib"] },
    "other/a.ts": "import(name);",
  });
  assert.match(project.mortise("sync").stdout, /No descriptor needs an edit/);
});

test("sync twice equals sync once, and makes no cycle", (t) => {
  const names = [..."abcde"];
  const module = fc.record({
    requires: fc.uniqueArray(fc.tuple(fc.nat(4), fc.constantFrom("plain", "transitive", "test", "static")), {
      maxLength: 3,
      selector: ([index]) => index,
    }),
    imports: fc.array(fc.tuple(fc.nat(4), fc.constantFrom("index.ts", "types.d.ts", "a.test.ts")), { maxLength: 4 }),
    indent: fc.constantFrom(0, 2),
  });
  // Forty graphs side by side in one project, so that three runs of the command try them all.
  const graphs = fc.sample(fc.array(module, { minLength: 5, maxLength: 5 }), { seed: 9, numRuns: 40 });
  const files = { "package.json": {} };
  for (const [graph, modules] of graphs.entries()) {
    const nameOf = (index) => `${names[index]}${graph}`;
    for (const [own, { requires, imports, indent }] of modules.entries()) {
      const acyclic = requires
        .filter(([index]) => index < own)
        .map(([index, kind]) => (kind === "plain" ? nameOf(index) : { module: nameOf(index), [kind]: true }));
      files[`${nameOf(own)}/module-info.json`] = JSON.stringify({ name: nameOf(own), requires: acyclic }, null, indent);
      files[`${nameOf(own)}/index.ts`] = "";
      for (const [index, file] of imports)
        files[`${nameOf(own)}/${file}`] = `${files[`${nameOf(own)}/${file}`] ?? ""}import "${nameOf(index)}";\n`;
    }
  }
  const project = createProject(t, files);
  const texts = () => Object.keys(files).map((file) => project.read(file));
  assert.match(project.mortise("sync").stdout, /Updated \d{3} descriptors/);
  const once = texts();
  project.mortise("sync");
  assert.deepEqual(texts(), once);
  assert.deepEqual([...new Set(project.check().diagnostics.map(({ code }) => code))], ["not-readable"]);
});
