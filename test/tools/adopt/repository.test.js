import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { createProject } from "../../support/project.js";

const json = (project, file) => JSON.parse(project.read(file));
const broken = 'import x from "anything";\nimport { from "x';

test("init says in the project file what is data, a project of its own, a test or made up", (t) => {
  const project = createProject(t, {
    "package.json": { workspaces: ["packages/**"], devDependencies: { astro: "5", runner: "1" } },
    "mortise.config.json": '{\n  // mine\n  "ignore": ["vendor"]\n}\n',
    "packages/a/package.json": { name: "a" },
    "packages/a/index.ts": 'import "astro:content";\nimport "./shop.config.js";\nimport "./mocks/server.js";',
    "packages/a/shop.config.ts": "",
    "packages/a/mocks/server.ts": 'import "b";\nimport "../e2e/page.js";',
    "packages/a/e2e/pay.ts": 'import "runner";',
    ...Object.fromEntries(["cart", "login", "page"].map((name) => [`packages/a/e2e/${name}.ts`, ""])),
    "packages/a/test/a.test.ts": 'import "./__fixtures__/users.js";',
    "packages/a/test/__fixtures__/users.ts": 'import "fixtures";',
    "packages/a/test/fixtures/one/package.json": { name: "one" },
    "packages/a/test/fixtures/one/input.js": broken,
    "packages/a/test/bad-input/input.js": broken,
    "packages/b/package.json": { name: "b" },
    "packages/b/index.ts": "",
    "packages/b/test/fixtures/input.js": broken,
    "packages/fixtures/package.json": { name: "fixtures" },
    "packages/fixtures/index.ts": "",
    "site/package.json": {},
    "site/yarn.lock": "",
    "site/page.js": 'import "anything";',
    "tied/package.json": {},
    "tied/yarn.lock": "",
    "tied/page.js": 'import "../packages/b/index.js";',
  });
  assert.equal(
    project.mortise("init").stdout,
    `Wrote 3 descriptors.
Modules: 3 closed, 0 open.
Wrote mortise.config.json:
  ignore: fixtures, in packages/a/test/bad-input and **/test/fixtures
  ignore: projects of their own, in site
  tests: the default ones, with **/e2e/**, !e2e/page.ts and !shop.config.ts
  virtual: the modules made up by astro
Next: commit these files, and run \`npx mortise check\` in CI.
`,
  );
  assert.equal(
    project.read("mortise.config.json"),
    `{
  // mine
  "ignore": ["vendor", "packages/a/test/bad-input", "**/test/fixtures", "site"],
  "tests": ["...", "**/e2e/**", "!e2e/page.ts", "!shop.config.ts"],
  "virtual": ["astro:*"]
}
`,
  );
  assert.deepEqual(json(project, "packages/a/module-info.json").requires, [
    "b",
    { module: "fixtures", test: true },
    { module: "runner", test: true },
  ]);
  assert.match(project.mortise("init").stdout, /^Nothing to write: 3 folders/);
});

test("only tests and the settings of tools read what is required for tests", (t) => {
  const tests = `vitest.setup.ts src/setupTests.ts src/test-setup.ts jest.setup.js .storybook/main.ts a.cy.ts a.test-d.ts
    cypress/support/e2e.ts a.e2e-spec.ts orval.config.ts sub/playwright.config.ts karma.conf.js .eslintrc.cjs`;
  const shipped =
    "app.config.ts database.config.ts src/my.config.ts locales/text.cy.js setup.ts contest.ts plain/my.config.ts";
  const project = createProject(t, {
    "package.json": { name: "app", devDependencies: { runner: "1" } },
    "module-info.json": {},
    "plain/module-info.json": { name: "plain", requires: [{ module: "runner", test: true }] },
    ...Object.fromEntries(`${tests} ${shipped}`.split(/\s+/).map((file) => [file, 'import "runner";'])),
  });
  assert.deepEqual(
    project.check().found.sort(),
    shipped
      .split(" ")
      .map((file) => `not-readable ${file}`)
      .sort(),
  );
});

test("an Nx workspace keeps its names, entries, tags and plain constraints", (t) => {
  const library = (name, tags) => ({
    [`libs/${name}/project.json`]: { name: `x-${name}`, tags },
    [`libs/${name}/src/api.ts`]: "",
  });
  const project = createProject(t, {
    "package.json": { dependencies: { pg: "8" } },
    "nx.json": {},
    "tsconfig.base.json": {
      compilerOptions: {
        paths: {
          "@x/ui": ["./libs/ui/src/api.ts"],
          "@x/ui/testing": ["./libs/ui/src/fake.ts"],
          "@x/shop": ["./libs/shop/src/api.ts"],
        },
      },
    },
    "eslint.config.mjs": `import { writeFileSync } from "node:fs";
      writeFileSync("ran", "");
      const forUi = { sourceTag: "type:ui", onlyDependOnLibsWithTags: ["type:ui"] };
      export default [{ rules: { "@nx/enforce-module-boundaries": ["error", { depConstraints: [
        forUi,
        { sourceTag: "*", onlyDependOnLibsWithTags: ["*"] },
        { allSourceTags: ["type:feature", "web"], bannedExternalImports: ["pg"] },
        { sourceTag: "/^old/", notDependOnLibsWithTags: ["web"] },
        ...process.argv.map((sourceTag) => ({ sourceTag })),
      ] }] } }];`,
    ...library("ui", ["type:ui", "web"]),
    ...library("shop", ["type:feature", "web"]),
    ...library("stock", ["type:feature"]),
    "libs/ui/src/fake.ts": 'import "@x/shop";',
    "libs/shop/src/api.ts": 'import "@x/ui";',
    "libs/stock/src/api.ts": 'import "pg";',
  });
  assert.match(project.mortise("init").stdout, /^Not carried over from eslint\.config\.mjs: 2 of depConstraints/m);
  assert.equal(existsSync(project.path("ran")), false);
  assert.deepEqual(json(project, "libs/ui/module-info.json"), {
    name: "x-ui",
    tags: ["type:ui", "web"],
    exports: { ".": "./src/api.ts", "./testing": "./src/fake.ts" },
  });
  assert.deepEqual(
    json(project, "mortise.baseline.json").entries.map(({ code }) => code),
    ["forbidden"],
  );

  project.write({ "libs/shop/src/db.ts": 'import "pg";' });
  const before = project.read("libs/shop/module-info.json");
  const { status, stdout } = project.mortise("sync");
  assert.equal(status, 1);
  assert.match(stdout, /error\[forbidden\] x-shop imports .*pg/);
  assert.equal(project.read("libs/shop/module-info.json"), before);
});

test("Angular projects, nested workspaces and packages that nothing lists", (t) => {
  const many = Array.from({ length: 10 }, (_, index) => [`src/a${index}.ts`, 'import "rxjs";']);
  const project = createProject(t, {
    "package.json": { workspaces: ["shop"] },
    "package-lock.json": { packages: { "node_modules/rxjs": {}, "node_modules/stray": {} } },
    "angular.json": { projects: { web: { root: "", sourceRoot: "src" }, kit: { root: "projects/kit" } } },
    "projects/kit/ng-package.json": { lib: { entryFile: "src/public-api.ts" } },
    "projects/kit/forms/ng-package.json": { lib: { entryFile: "api.ts" } },
    "projects/kit/src/public-api.ts": 'import "stray";',
    "projects/kit/forms/api.ts": "",
    "shop/package.json": { name: "shop", workspaces: ["libs/*"] },
    "shop/libs/a/package.json": { name: "a" },
    ...Object.fromEntries(many),
  });
  const { stdout } = project.mortise("init");
  assert.match(stdout, /^Wrote 4 descriptors[^]*which marks the project's root[^]*1 not-readable[^]*rxjs \(10 files\)/);
  assert.deepEqual(json(project, "src/module-info.json"), { name: "web", requires: ["rxjs"] });
  assert.deepEqual(json(project, "projects/kit/module-info.json"), {
    name: "kit",
    exports: { ".": "./src/public-api.ts", "./forms": "./forms/api.ts" },
  });
});

test("in a single package it proposes folders, and writes nothing", (t) => {
  const files =
    "src/main.ts src/ui/a.ts src/ui/b.ts src/features/a/a.ts src/features/b/b.ts src/features/b/c.ts test/a.ts";
  const project = createProject(t, {
    "package.json": {},
    ...Object.fromEntries(files.split(" ").map((file) => [file, ""])),
  });
  const { status, stderr } = project.mortise("init");
  assert.equal(status, 2);
  assert.match(stderr, /4 folders could be modules: .* run: mortise init "src\/\*" "src\/features\/\*"\n$/);
  assert.equal(existsSync(project.path("src/ui/module-info.json")), false);
});
