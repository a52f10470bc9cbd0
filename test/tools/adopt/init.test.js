import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { createProject } from "../../support/project.js";

const packages = {
  "packages/app/package.json": { name: "@x/app", dependencies: { "@x/lib": "*", listed: "1" } },
  "packages/app/index.ts":
    'import "@x/lib";\nimport "listed";\nimport "hoisted";\nimport type { T } from "@x/types";\nimport "../lib/src/secret.js";',
  "packages/app/a.test.ts": 'import "@x/fixtures";\nimport "@x/lib";',
  "packages/lib/package.json": { name: "@x/lib", main: "dist/index.js" },
  "packages/lib/src/index.ts": 'import "@x/app";',
  "packages/lib/src/secret.ts": "",
  "packages/types/package.json": { name: "@x/types" },
  "packages/types/index.ts": "",
  "packages/fixtures/package.json": { name: "@x/fixtures" },
  "packages/fixtures/index.ts": "",
};
const root = (fields) => ({ "package.json": { devDependencies: { hoisted: "1" }, ...fields } });
const definitions = {
  npm: root({ workspaces: ["packages/*"] }),
  Yarn: root({ workspaces: { packages: ["./packages/*/"] } }),
  "npm on Windows": root({
    workspaces: ["packages\\app", "/packages/lib", "!packages/t*", "packages/{types,fixtures}", "packages/types"],
  }),
  Lerna: { ...root(), "lerna.json": { version: "independent" } },
  pnpm: {
    ...root(),
    "pnpm-workspace.yaml": "packages:\r  - 'packages/**' # all\r\n  - '!**/test/**'\n",
    "packages/app/test/x/package.json": {},
  },
};
const descriptorOf = (project, folder) => JSON.parse(project.read(`${folder}/module-info.json`));

for (const [tool, definition] of Object.entries(definitions)) {
  test(`a workspace of ${tool} is green after init, and red on the next illegal import`, (t) => {
    const project = createProject(t, { ...definition, ...packages });
    assert.equal(
      project.mortise("init").stdout,
      "Wrote 4 descriptors.\nModules: 4 closed, 0 open.\nPut 2 existing errors in mortise.baseline.json: 1 cycle and 1 not-exported.\nNext: commit these files, and run `npx mortise check` in CI.\n",
    );
    assert.deepEqual(descriptorOf(project, "packages/app"), {
      requires: [{ module: "@x/fixtures", test: true }, "@x/lib", { module: "@x/types", static: true }, "hoisted"],
    });
    assert.deepEqual(descriptorOf(project, "packages/types"), {});
    assert.deepEqual(project.check().found, []);
    assert.equal(project.mortise("sync", "--check").status, 0);

    project.write({ "packages/types/b.ts": 'import "@x/lib";' });
    assert.match(project.mortise("init").stdout, /Nothing to write/);
    assert.deepEqual(project.check().found, ["not-readable packages/types/b.ts"]);
  });
}

test("folders become modules, under names that hide no package or builtin", (t) => {
  const project = createProject(t, {
    "package.json": { dependencies: { react: "1" } },
    "src/ui/index.ts": 'import "react";\nimport "../react/index.js";\nimport "../events/index.js";',
    "src/react/index.ts": "",
    "src/events/index.ts": "",
    "src/Mon café/a.ts": "",
    "src/main.ts": 'import "./ui/index.js";',
  });
  assert.equal(project.mortise("init", "src/*").status, 0);
  assert.deepEqual(descriptorOf(project, "src/ui"), { name: "ui", requires: ["react", "src.events", "src.react"] });
  assert.deepEqual(descriptorOf(project, "src/Mon café"), { name: "Mon-cafe" });
  assert.deepEqual(project.check().found, []);
  assert.equal(existsSync(project.path("mortise.baseline.json")), false);
});

test("packages that share a name, or have none, get one", (t) => {
  const project = createProject(t, {
    ...definitions.npm,
    "packages/a/package.json": { name: "same" },
    "packages/b/package.json": { name: "same" },
    "packages/c/package.json": "{ torn",
  });
  assert.equal(project.mortise("init").status, 0);
  assert.deepEqual(
    ["a", "b", "c"].map((name) => descriptorOf(project, `packages/${name}`)),
    [{}, { name: "b" }, { name: "c" }],
  );
  assert.equal(project.check().status, 0);
});

test("it never overwrites, and --dry-run writes nothing", (t) => {
  const mine = "// mine\n{}";
  const project = createProject(t, { ...definitions.npm, ...packages, "packages/lib/module-info.json": mine });
  const { stdout } = project.mortise("init", "--dry-run");
  assert.match(
    stdout,
    /packages\/app\/module-info.json\n {2}\{\n {4}"requires"[^]*Would write 3 descriptors; 1 already there/,
  );
  assert.deepEqual(
    ["packages/app/module-info.json", "mortise.baseline.json", "node_modules"].filter((file) =>
      existsSync(project.path(file)),
    ),
    [],
  );
  project.mortise("init");
  assert.equal(project.read("packages/lib/module-info.json"), mine);
  assert.deepEqual(project.check().found, []);
});

test("with nothing to make modules of, it says what to do", (t) => {
  const project = createProject(t, { "package.json": {} });
  for (const [args, expected] of [
    [[], /mortise init "src\/\*"/],
    [["lib/*"], /no folder .* matches "lib\/\*"/],
  ]) {
    const { status, stderr } = project.mortise("init", ...args);
    assert.equal(status, 2);
    assert.match(stderr, expected);
  }
});

test("it says so if git would ignore the descriptors", (t) => {
  const project = createProject(t, {
    ...definitions.npm,
    "packages/a/package.json": {},
    "packages/a/.gitignore": "/*\n!/package.json\n",
  });
  assert.match(
    project.mortise("init").stdout,
    /Git ignores 1 of the descriptors, such as packages\/a\/module-info.json/,
  );
});

test("an exclusion without its quotes in pnpm-workspace.yaml is refused", (t) => {
  const project = createProject(t, {
    ...packages,
    "pnpm-workspace.yaml": "packages:\n  - packages/*\n  - !packages/lib\n",
  });
  const { status, stderr } = project.mortise("init");
  assert.equal(status, 2);
  assert.match(stderr, /^error\[usage\] pnpm-workspace\.yaml is not valid YAML: .*line 3[^\n]*\n {2}hint: [^\n]*\n$/);
});
