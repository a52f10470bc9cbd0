import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";

const importing = (...specifiers) => specifiers.map((specifier) => `import "${specifier}";\n`).join("");
const empty = (...files) => Object.fromEntries(files.map((file) => [file, ""]));
const exportsOf = (project, folder) => JSON.parse(project.read(`${folder}/module-info.json`)).exports;
const baselined = (project) =>
  JSON.parse(project.read("mortise.baseline.json")).entries.map(({ code, target }) => `${code} ${target}`);

test("init opens loose folders, keeps a folder with an entry closed, and seal closes the rest", (t) => {
  const project = createProject(t, {
    "package.json": {},
    ...empty("src/utils/pad.ts", "src/utils/trim.ts", "src/utils/date/index.ts", "src/utils/logo.svg", "types/a.ts"),
    ...empty("src/cart/index.ts", "src/cart/total.ts", "src/cart/tax.ts", "src/cart/types.ts"),
    ...empty(..."index a b c d e".split(" ").map((name) => `src/limits/${name}.ts`)),
    "src/app/a.ts": importing("../utils/pad", "../cart", "../cart/total", "../cart/types", "../../types/a"),
    "src/app/b.ts": importing("utils/date", "../utils/logo.svg", "../cart", "../cart/types"),
    "src/app/c.ts": importing(..."abcd".split("").map((name) => `../limits/${name}`), "../limits"),
    "src/main.ts": importing("./cart/types"),
    "src/app/demo/view.ts": importing("../../cart"),
    "src/app/stories/page.ts": importing("../../cart"),
  });
  const { stdout } = project.mortise("init", "src/*");
  assert.match(stdout, /^Modules: 2 closed, 2 open \(limits and utils\)\.$/m);
  assert.match(stdout, /^Modules import from outside any module: types \(1 import\)\./m);
  assert.deepEqual(exportsOf(project, "src/utils"), { "./*": "./*" });
  assert.deepEqual(exportsOf(project, "src/limits"), { ".": "./index.ts", "./*": "./*" });
  assert.deepEqual(exportsOf(project, "src/cart"), { ".": "./index.ts", "./types": "./types.ts" });
  assert.deepEqual(baselined(project), ["not-exported cart/total"]);
  // Its "demo" and "stories" are addresses, and no tests.
  assert.doesNotMatch(stdout, /tests:/);

  project.write({ "src/app/later.ts": importing("../utils/trim", "../limits/e", "../cart/tax") });
  assert.deepEqual(project.check().found, ["unowned-import src/app/a.ts", "not-exported src/app/later.ts"]);

  project.remove("src/app/later.ts");
  assert.equal(
    project.mortise("seal", "utils", "--dry-run").stdout,
    "src/utils/module-info.json\n  + ./date\n  + ./logo.svg\n  + ./pad\n  - ./*\n\nWould seal 1 module. Modules: 3 closed, 1 open.\n",
  );
  assert.deepEqual(exportsOf(project, "src/utils"), { "./*": "./*" });
  assert.match(project.mortise("seal").stdout, /Sealed 2 modules\. Modules: 4 closed, 0 open\./);
  assert.deepEqual(exportsOf(project, "src/utils"), {
    "./date": "./date/index.ts",
    "./logo.svg": "./logo.svg",
    "./pad": "./pad.ts",
  });
  project.write({ "src/app/later.ts": importing("../utils/trim", "../limits/e", "../utils/pad") });
  assert.deepEqual(project.check().found, [
    "unowned-import src/app/a.ts",
    "not-exported src/app/later.ts",
    "not-exported src/app/later.ts",
  ]);
});

test("init exports a package's subpath that many import, unless package.json has a map", (t) => {
  const users = ["a", "b", "c"].flatMap((name) => [
    [`packages/${name}/package.json`, { name }],
    [`packages/${name}/index.js`, importing("ui", "ui/style/index.js", "../mapped/inner.js")],
    [`packages/${name}/a.test.js`, importing("../mapped/test/helper.js")],
  ]);
  const project = createProject(t, {
    "package.json": { workspaces: ["packages/*"] },
    "packages/ui/package.json": { name: "ui", main: "src/index.ts" },
    "packages/mapped/package.json": { name: "mapped", exports: "./index.js" },
    "packages/whole/package.json": { name: "whole", exports: { "./*": "./*" } },
    "packages/lint/package.json": { name: "lint" },
    ...empty("packages/ui/src/index.ts", "packages/ui/src/secret.ts", "packages/ui/style/index.js"),
    ...empty(
      "packages/mapped/index.js",
      "packages/mapped/inner.js",
      "packages/mapped/test/helper.js",
      "packages/lint/base.js",
    ),
    ...Object.fromEntries(users),
    "packages/a/stray.js": importing("ui/src/secret", "lint/base.js"),
  });
  assert.match(project.mortise("init").stdout, /^Modules: 6 closed, 1 open \(whole\)\.$/m);
  assert.deepEqual(exportsOf(project, "packages/ui"), { ".": {}, "./style/*": "./style/*" });
  assert.deepEqual(JSON.parse(project.read("mortise.config.json")), {
    patch: { mapped: { exports: { "./test/*": { path: "./test/*", to: ["a", "b", "c"] } } } },
  });
  assert.deepEqual(exportsOf(project, "packages/lint"), { "./base.js": "./base.js" });
  assert.deepEqual(new Set(baselined(project)), new Set(["not-exported mapped/inner", "not-exported ui/src/secret"]));
});

test("seal keeps comments, conditions, readers and what only a service or a test needs, and never widens", (t) => {
  const project = createProject(t, {
    "package.json": {},
    "kit/module-info.json": `{
  "name": "kit",
  "exports": {
    // for the app
    "./inner/*": { "path": "./inner/*.ts", "to": ["app"] },
    "./clock": "./clock.ts",
    "./unused": "./unused.ts"
  }
}`,
    "kit/clock.ts": 'import { defineService } from "mortise";\nexport const Clock = defineService("kit/clock#Clock");',
    ...empty("kit/inner/a.ts", "kit/inner/b.ts", "kit/unused.ts", "kit/secret.ts"),
    "pkg/module-info.json": "{}",
    "pkg/package.json": { name: "pkg", exports: { "./*": { browser: "./web/*.js", default: "./node/*.js" } } },
    ...empty("pkg/web/a.js", "pkg/node/a.js", "pkg/node/b.js", "pkg/node/own.js"),
    "pkg/node/c.js": importing("pkg/own"),
    "app/module-info.json": { name: "app", requires: ["kit", "pkg"], uses: ["kit/clock#Clock"] },
    "app/a.test.ts": importing("../kit/inner/a.js", "pkg/a", "../kit/secret.js"),
    "app/b.ts": "await import(process.argv[2]);",
  });
  const { status, stdout } = project.mortise("seal", "*", "!app");
  assert.equal(status, 0);
  assert.match(stdout, /^warning: app\/b\.ts imports a computed specifier, and may need an export that is gone$/m);
  assert.equal(
    project.read("kit/module-info.json"),
    `{
  "name": "kit",
  "exports": {
    // for the app
    "./clock": "./clock.ts",
    "./inner/a": {
      "path": "./inner/a.ts",
      "to": ["app"]
    }
  }
}`,
  );
  assert.deepEqual(exportsOf(project, "pkg"), { "./a": {}, "./own": {} });
  assert.deepEqual(project.check().found, ["not-exported app/a.test.ts", "dynamic-import app/b.ts"]);
  assert.match(project.mortise("seal", "*").stdout, /^Nothing to seal/);

  project.write({ "app/module-info.json": "{ torn" });
  const refused = project.mortise("seal", "kit");
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /app\/module-info\.json is invalid, so what app imports is unknown/);
});
