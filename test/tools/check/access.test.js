import assert from "node:assert/strict";
import { test } from "node:test";
import { link } from "../../support/project.js";
import { checkCases, workspace } from "./workspace.js";

const app = (descriptor) => ({ "app/module-info.json": { name: "app", ...descriptor } });
const installed = (name, descriptor, folder = `node_modules/${name}`) => ({
  [`${folder}/package.json`]: { name, version: "1.0.0" },
  [`${folder}/index.js`]: 'import "not-policed";',
  [`${folder}/deep.js`]: "",
  ...(descriptor && { [`${folder}/module-info.json`]: descriptor }),
});
const layers = (...list) => ({ "mortise.config.json": { layers: list } });

checkCases({
  "a transitive read": [
    {
      "app/a.ts": 'import "other";',
      "lib/module-info.json": { name: "lib", requires: [{ module: "other", transitive: true }] },
    },
  ],
  "a nested module is a peer": [
    {
      "app/a.ts": 'import "./inner/x.js";',
      "app/inner/module-info.json": { name: "inner" },
      "app/inner/x.ts": 'import "../a.js";',
    },
    "not-readable app/a.ts",
    "not-readable app/inner/x.ts",
  ],
  "test requirements are for test files, and form no loop": [
    {
      ...app({ requires: ["lib", { module: "other", test: true }] }),
      "other/module-info.json": { name: "other", requires: [{ module: "app", transitive: true }] },
      ...Object.fromEntries(
        ["a.ts", "a.test.ts", "x/__mocks__/a.ts", "vite.config.ts", "x/y.config.ts"].map((file) => [
          `app/${file}`,
          'import "other";',
        ]),
      ),
    },
    "not-readable app/a.ts",
    "not-readable app/x/y.config.ts",
  ],
  "the project file's test patterns replace the default ones": [
    {
      ...app({ requires: ["lib", { module: "other", test: true }] }),
      "mortise.config.json": { tests: ["**/*.e2e.ts"] },
      "app/a.e2e.ts": 'import "other";',
      "app/a.test.ts": 'import "other";',
    },
    "not-readable app/a.test.ts",
  ],
  "a test requirement that is nowhere": [
    app({ requires: ["lib", { module: "typo", test: true }] }),
    "module-not-found app/module-info.json",
  ],
  "plain packages need no install": [
    {
      "package.json": { dependencies: { left: "1", right: "1" } },
      "app/package.json": { dependencies: { own: "1" }, devDependencies: { dev: "1" } },
      ...app({ requires: ["lib", "left"] }),
      "app/a.ts": 'import "left/sub";\nimport "own";\nimport "right";\nimport "dev";\nimport "mortise";',
      "app/a.test.ts": 'import "dev";',
    },
    "not-readable app/a.ts:3",
    "not-readable app/a.ts:4",
  ],
  "a package of types serves its package's name": [
    {
      "app/package.json": { dependencies: { "@types/estree": "1", "@types/a__b": "1" } },
      "app/a.ts": 'import type { N } from "estree";\nimport { B } from "@a/b";',
    },
  ],
  "package.json does not stand in for requiring a module": [
    { "app/package.json": { dependencies: { other: "*" } }, "app/a.ts": 'import "other";' },
    "not-readable app/a.ts",
  ],
  "the range of an installed plain package": [
    {
      ...installed("left"),
      ...app({ requires: ["lib", { module: "left", version: "^2" }] }),
      "app/a.ts": 'import "left";',
    },
    "version-mismatch app/module-info.json",
  ],
  "an installed module, as pnpm lays it out": [
    {
      ...installed("db", {}, "node_modules/.pnpm/db@1/node_modules/db"),
      "app/node_modules/db": link("../../node_modules/.pnpm/db@1/node_modules/db"),
      ...installed("stranger", {}),
      ...app({ requires: ["lib", "db"] }),
      "app/a.ts": 'import "db";\nimport "db/deep.js";\nimport "stranger";',
    },
    "not-exported app/a.ts:2",
    "not-readable app/a.ts:3",
  ],
  "a patch adds to a descriptor": [
    {
      "mortise.config.json": {
        patch: { app: { requires: ["other"] }, lib: { exports: { "./secret": "./src/secret.ts" } } },
      },
      "app/a.ts": 'import "other";\nimport "lib/secret";',
    },
  ],
  "a list of builtins": [
    { ...app({ requires: ["lib"], builtins: ["path"] }), "app/a.ts": 'import "node:path/posix";\nimport "fs";' },
    "not-readable app/a.ts:2",
  ],
  "files in no module": [
    { "tool.ts": 'import "other";\nimport "./lib/src/secret.js";', "app/a.ts": 'import "../tool.js";' },
    "unowned-import app/a.ts",
    "not-exported tool.ts:2",
  ],
  "what git or the project file ignores": [
    {
      ".gitignore": "dist\n*.gen.ts\n",
      "app/.gitignore": "!kept.gen.ts\n",
      "mortise.config.json": { ignore: ["**/generated/**"] },
      ...Object.fromEntries(
        ["dist/a.js", "a.gen.ts", "kept.gen.ts", "generated/a.ts"].map((file) => [`app/${file}`, 'import "other";']),
      ),
      "app/dist/module-info.json": { name: "app" },
    },
    "not-readable app/kept.gen.ts",
  ],
  "rules set levels": [
    {
      "mortise.config.json": { rules: { "not-readable": "off", "unresolved-import": "error" } },
      "app/a.ts": 'import "other";\nimport "./gone.js";',
    },
    "unresolved-import app/a.ts",
  ],
  "a layer that reaches down is one fault": [
    layers({ name: "first", modules: ["app"] }, { name: "second", modules: ["*"] }),
    "layer-violation app/module-info.json",
  ],
  "a layer that reaches sideways": [
    layers(
      { name: "top", modules: ["other"] },
      { name: "left", modules: ["lib"] },
      { name: "right", modules: ["app"], parents: ["top"] },
    ),
    "layer-violation app/module-info.json",
  ],
  "a module in no layer": [
    layers({ name: "only", modules: ["app", "lib"] }),
    "unlayered-module other/module-info.json",
  ],
  "two modules of one name": [
    { "copy/module-info.json": { name: "other" } },
    "duplicate-module other/module-info.json",
  ],
  "configured plugins are checked against the host, even where git ignores them": [
    {
      ...layers({ name: "host", modules: ["*"] }, { name: "plugins", plugins: "plugins" }),
      ".gitignore": "plugins\n",
      "plugins/future/module-info.json": { name: "future", requires: [{ module: "lib", version: "^2" }] },
      "plugins/future/a.js": 'import "lib";',
      "plugins/half/a.js": "",
      "plugins/nosy/module-info.json": { name: "nosy" },
      "plugins/nosy/a.js": 'import "other";',
    },
    "version-mismatch plugins/future/module-info.json",
    "invalid-descriptor plugins/half",
    "not-readable plugins/nosy/a.js",
  ],
  "an invalid descriptor causes no other finding": [
    { "lib/module-info.json": '{ "name": "lib", "export": {} ', "app/a.ts": 'import "lib/src/secret";' },
    "invalid-descriptor lib/module-info.json",
  ],
  "an unused requirement": [app({ requires: ["lib", "other"] }), "unused-requires app/module-info.json"],
  "requirements that need no import": [
    {
      ...app({ requires: ["facade", "started", { module: "other", transitive: true }] }),
      "facade/module-info.json": { name: "facade", requires: [{ module: "lib", transitive: true }] },
      "started/module-info.json": { name: "started", activator: "./a.js" },
      "started/a.js": "export function start() {}",
    },
  ],
});

test("the result is the same before and after an install and a build", (t) => {
  const project = workspace(t, {
    ".gitignore": "dist\n",
    "lib/module-info.json": {},
    "lib/package.json": {
      name: "lib",
      exports: { types: "./dist/index.d.ts", default: "./dist/index.js" },
      dependencies: { left: "1" },
    },
    "lib/tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "dist" } },
    "app/a.ts":
      'import "../lib/dist/index.js";\nimport "../lib/src/index.js";\nimport "lib/dist/secret.js";\nimport "left";\nimport "other";',
  });
  const places = () => project.check().diagnostics.map(({ code, line }) => `${code} ${line}`);
  const expected = ["not-exported 3", "not-readable 4", "not-readable 5"];
  assert.deepEqual(places(), expected);
  project.write({ ...installed("left"), "node_modules/lib": link("../lib"), "node_modules/other": link("../other") });
  assert.deepEqual(places(), expected);
  project.write({ "lib/dist/index.js": "", "lib/dist/index.d.ts": "", "lib/dist/secret.js": "" });
  assert.deepEqual(places(), expected);
});
