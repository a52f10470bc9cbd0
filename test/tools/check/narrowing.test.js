import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, createProject } from "../../support/project.js";

const untidy = {
  "package.json": { private: true },
  "app/module-info.json": { name: "app", requires: ["lib"], activator: "./start.js" },
  "app/start.ts": "export {};",
  "app/deep.ts": 'import "../lib/secret.js";',
  "app/fine.ts": 'import "lib";',
  "lib/module-info.json": { name: "lib" },
  "lib/index.ts": "",
  "lib/secret.ts": "",
  "other/module-info.json": { name: "other" },
  "other/index.ts": 'import "app";',
};

test("with files, check reports and fails only for what concerns them", (t) => {
  const project = createProject(t, untidy);
  const [activator, deep, unread] = [
    "missing-export app/module-info.json",
    "not-exported app/deep.ts",
    "not-readable other/index.ts",
  ];
  const expected = {
    "app/fine.ts": [],
    "app/deep.ts": [deep],
    "app/start.ts": [activator],
    other: [unread],
    "lib/module-info.json": [deep],
    "tsconfig.json": [deep, activator, unread],
  };
  for (const [file, found] of Object.entries(expected)) {
    const report = project.check(file);
    assert.deepEqual(
      [report.found, report.status, report.summary.errors],
      [found, Number(found.length > 0), found.length],
      file,
    );
  }
  assert.equal(project.node([cli, "check", "deep.ts"], { cwd: project.path("app") }).status, 1);
  assert.equal(project.mortise("check", "app/deep.ts", "--update-baseline").status, 2);

  project.write({ "app/module-info.json": "{" });
  assert.deepEqual(project.check("app/fine.ts").found, ["invalid-descriptor app/module-info.json"]);
});

test("--prune-baseline takes away what is mended, and accepts nothing new", (t) => {
  const project = createProject(t, { ...untidy, "app/deep.ts": 'import "../lib/secret.js";\n'.repeat(2) });
  project.mortise("check", "--update-baseline");
  project.write({
    "app/deep.ts": untidy["app/deep.ts"],
    "app/start.ts": "export function start() {}",
    "lib/index.ts": 'import "other";',
  });
  const { status, stdout } = project.mortise("check", "--prune-baseline");
  assert.match(stdout, /^Took 2 findings out of mortise.baseline.json, which still accepts 2\.\n/);
  assert.equal(status, 1);
  assert.deepEqual(
    JSON.parse(project.read("mortise.baseline.json")).entries.map(({ file, count }) => `${file} ${count}`),
    ["app/deep.ts 1", "other/index.ts 1"],
  );
  assert.deepEqual(project.check().found, ["not-readable lib/index.ts"]);
});

test("many warnings are counted by code and module, and --verbose lists them", (t) => {
  const files = ["a", "b", "c", "d", "e"].flatMap((name, index) => [
    [`${name}/module-info.json`, { name }],
    [`${name}/index.ts`, `import "./gone-${name}.js";\n`.repeat(20 - index)],
  ]);
  const project = createProject(t, Object.fromEntries(files));
  assert.equal(
    project.mortise("check").stdout,
    `  90  warning[unresolved-import]  20 in a, 19 in b, 18 in c, 33 in 2 other modules
  \`mortise check --verbose\` lists every warning

0 errors, 90 warnings (5 modules, 5 files, 90 imports)
`,
  );
  assert.equal(project.mortise("check", "--verbose").stdout.match(/index\.ts:\d+:8/g).length, 90);
  assert.equal(project.check().diagnostics.length, 90);
});
