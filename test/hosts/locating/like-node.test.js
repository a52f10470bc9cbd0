import assert from "node:assert/strict";
import { test } from "node:test";
import { installed, manifest, paths, sideBySide } from "../../project/imports/side-by-side.js";
import { createProject, link } from "../../support/project.js";
import { register } from "../runtime/support.js";

const says = (text) => `export default "${text}";`;
const linked = { "node_modules/LIB": link("../lib") };
const published = (fields, descriptor = {}) => ({
  ...linked,
  "lib/module-info.json": descriptor,
  "lib/package.json": { name: "LIB", version: "2.0.0", type: "module", ...fields },
  "lib/browser.js": says("browser"),
});
const release = (more) => ({
  ...published({ main: "browser.js" }),
  ...manifest({ dependencies: { LIB: "1.0.0" } }),
  ...installed("app", "LIB", 'module.exports = "release";'),
  ...more,
});

/** What app/main.ts imports, what it gets, and the files. */
const cases = {
  "a published release of a workspace package": ["LIB", "release", release()],
  "a release that is a module itself": ["LIB", "release", release({ "app/node_modules/LIB/module-info.json": {} })],
  "a package's own release of a module": [
    "user",
    "release",
    {
      ...manifest({ dependencies: { user: "1" } }),
      ...installed(".", "user", 'module.exports = require("LIB");', { dependencies: { LIB: "1" } }),
      ...installed("node_modules/user", "LIB", 'module.exports = "release";'),
      "node_modules/user/node_modules/LIB/module-info.json": {},
    },
  ],
  "a required module, beside a hoisted package that nobody lists": ["LIB", "index", installed(".", "LIB", "")],
  "a package before a JSON file under baseUrl": [
    "docs",
    "package",
    {
      ...manifest({ dependencies: { docs: "1" } }),
      ...installed(".", "docs", 'module.exports = "package";'),
      "app/tsconfig.json": { compilerOptions: { baseUrl: "." } },
      "app/docs.json": {},
    },
  ],
  "a module before the alias of a tsconfig that doesn't include the file": [
    "LIB",
    "index",
    { "tsconfig.json": paths({ LIB: ["./lib/src/secret.ts"] }, { include: ["other"] }) },
  ],
  "the alias of tsconfig.app.json": [
    "@own",
    "own",
    {
      "app/tsconfig.json": {},
      "app/tsconfig.app.json": paths({ "@own": ["./own.ts"] }, { include: ["*.ts"] }),
      "app/own.ts": says("own"),
    },
  ],
  "a private file behind declarations": [
    "LIB/browser.js",
    "not-exported",
    {
      ...published({ main: "src/index.ts" }),
      "app/tsconfig.json": paths({ "*": ["./types/*"] }),
      "app/types/LIB/browser.d.ts": "",
    },
  ],
  "a null target": [
    "LIB",
    "ERR_PACKAGE_PATH_NOT_EXPORTED",
    published({ exports: { node: null, default: "./browser.js" } }),
  ],
  "a browser-only export": [
    "LIB",
    "ERR_PACKAGE_PATH_NOT_EXPORTED",
    published({ exports: { browser: "./browser.js" } }),
  ],
  "a missing node target": [
    "LIB",
    "ERR_MODULE_NOT_FOUND",
    published({ exports: { node: "./node.js", default: "./browser.js" } }),
  ],
  "the source of an unbuilt target": [
    "LIB",
    "secret",
    published({ exports: { source: "./src/secret.ts", default: "./out/main.js" } }),
  ],
  "what is built, where package.json and the descriptor differ": [
    "LIB",
    "built",
    {
      ...published({ main: "dist/index.js" }, { exports: { ".": "./src/index.ts" } }),
      "lib/dist/index.js": says("built"),
    },
  ],
  "customConditions select nothing": [
    "#mode",
    "live",
    {
      ...manifest({ imports: { "#mode": { development: "./dev.js", default: "./live.js" } } }),
      "app/tsconfig.json": { compilerOptions: { customConditions: ["development"] } },
      "app/dev.js": says("dev"),
      "app/live.js": says("live"),
    },
  ],
  "the source that tsc builds, before a stray file of the name": [
    "./own.js",
    "source",
    {
      "app/tsconfig.json": { compilerOptions: { outDir: "dist" } },
      "app/own.ts": says("source"),
      "app/own.js": says("stray"),
    },
  ],
};

const all = Object.entries(cases);
const files = sideBySide(
  all.map(([, [specifier, , more]]) => ({
    ...more,
    "app/main.ts": `export default await import("${specifier}").then((it) => it.default, (error) => error.code);`,
  })),
);
const expected = Object.fromEntries(all.map(([name, [, outcome]]) => [name, outcome]));
const main = (indexes) =>
  `console.log(JSON.stringify({${indexes.map((index) => `${JSON.stringify(all[index][0])}: (await import("../case${index}/app/main.js")).default`).join()}}));`;

test("the file that runs is Node's, and ours only where Node has none", (t) => {
  const project = createProject(t, {
    ...files,
    "start/main.js": main([...all.keys()]),
    "mortise.config.json": { ignore: ["start"] },
  });
  const { stdout, stderr } = project.node(["--import", register, "start/main.js"]);
  assert.equal(stderr, "");
  assert.deepEqual(JSON.parse(stdout), expected);
});

test("an image runs the same files", (t) => {
  const indexes = [...all.keys()].filter((index) => !/^ERR_|^not-/.test(all[index][1][1]));
  const opened = indexes.map((index) => [
    `case${index}/app/module-info.json`,
    { name: `app${index}`, requires: [`lib${index}`], exports: { ".": "./main.ts" } },
  ]);
  const project = createProject(t, {
    ...files,
    ...Object.fromEntries(opened),
    "start/module-info.json": { name: "start", main: "./main.js", requires: indexes.map((index) => `app${index}`) },
    "start/main.js": main(indexes),
  });
  const elsewhere = createProject(t);
  const linking = project.mortise("link", "start", "--out", elsewhere.path("image"));
  assert.equal(linking.status, 0, linking.stdout + linking.stderr);
  const { stdout, stderr } = elsewhere.node(["image/main.mjs"]);
  assert.equal(stderr, "");
  assert.deepEqual(JSON.parse(stdout), Object.fromEntries(indexes.map((index) => [all[index][0], all[index][1][1]])));
});
