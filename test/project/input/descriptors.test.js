import assert from "node:assert/strict";
import { test } from "node:test";
import { workspace } from "../../tools/check/workspace.js";
import { link } from "../../support/project.js";

const named = (rest) => `{ "name": "NAME",\n${rest} }`;

// Each is [content, line:column, message, hint].
const faulty = {
  "unknown-key": [named('"require": []'), "2:1", /unknown key "require"/, /did you mean "requires"/],
  "wrong-case-key": [
    named('"requires": [{ "module": "lib", "Static": true }]'),
    "2:33",
    /unknown key "Static" in requires\[0\]/,
    /"static"\? Upper and lower/,
  ],
  "duplicate-key": [named('"name": "b"'), "2:1", /duplicate key: "name"/, /merge/],
  "curly-quotes": [named("“main”: “./a.js”"), "2:1", /curly quotes/, /straight/],
  "single-quotes": [named("'main': 1"), "2:1", /single quotes/, /double quotes/],
  "missing-comma": [named('"requires": ["a" "b"]'), "2:18", /comma is missing/, /add a comma/],
  "no-break-space": [named('"main":\u00a0"./a.js"'), "2:8", /invisible character \(U\+00A0\)/, /ordinary space/],
  "code-page": [Buffer.from('{\n"description": "café" }', "latin1"), "2:20", /legacy code page/, /UTF-8/],
  empty: ["\n", "1:1", /is empty/, /\{\}/],
  "not-an-object": ["[]", "1:1", /must be an object, not a list/, /object/],
  backslashes: [named('"main": ".\\\\src\\\\a.js"'), "2:9", /backslash/, /"\/"/],
  "raw-backslashes": [named('"main": ".\\src\\a.js"'), "2:9", /backslash/, /"\/"/],
  "backslash-escapes": [named('"main": ".\\bin\\run.js"'), "2:9", /backslash/, /"\/"/],
  "version-number": [named('"version": 1.0'), "2:12", /version must be a string, not the number 1/, /quotes/],
  "bad-range": [named('"requires": [{ "module": "lib", "version": "latest" }]'), "2:44", /no version range/, /semver/],
  "string-for-list": [named('"requires": "lib"'), "2:13", /must be a list/, /\["lib"\]/],
  "required-twice": [named('"requires": ["lib", "lib"]'), "2:21", /required twice/, /merge/],
  "subpath-required": [named('"requires": ["lib/sub"]'), "2:14", /no module name/, /whole module: "lib"/],
  "bad-service": [named('"uses": ["lib.Greeter"]'), "2:10", /no service name/, /#/],
  "missing-with": [named('"provides": [{ "service": "lib#S" }]'), "2:14", /provides\[0\]\.with is missing/, /add it/],
  "bad-subpath": [named('"exports": { "import": "./a.js" }'), "2:14", /no subpath/, /conditions/],
  "bad-builtin": [named('"builtins": ["cryto"]'), "2:14", /none of Node's builtins/, /"crypto"/],
  "leaves-by-dots": [named('"main": "./a/../../lib/src/index.ts"'), "2:9", /leaves the module/, /inside/],
  "leaves-by-link": [named('"exports": { ".": "./out/index.ts" }'), "2:19", /symbolic link/, /file itself/],
  "proto-key": [named('"__proto__": { "main": 1 }'), "2:1", /unknown key "__proto__"/, /keys here/],
  nameless: ["{}", "1:1", /has no name/, /add "name"/],
  "too-deep": ["[".repeat(200_000), "1:65", /limit of 64 levels/, /flatten/],
};

test("a faulty descriptor gets its place, cause and remedy", async (t) => {
  const files = Object.entries(faulty).map(([name, [content]]) => [
    `${name}/module-info.json`,
    Buffer.isBuffer(content) ? content : content.replace("NAME", name),
  ]);
  const { diagnostics, status } = workspace(t, {
    ...Object.fromEntries(files),
    "leaves-by-link/out": link("../lib/src"),
  }).check();
  assert.equal(status, 1);
  for (const [name, [, place, message, hint]] of Object.entries(faulty)) {
    await t.test(name, () => {
      const found = diagnostics.filter(({ file }) => file === `${name}/module-info.json`);
      assert.deepEqual(
        found.map(({ code, line, column }) => `${code} ${line}:${column}`),
        [`invalid-descriptor ${place}`],
      );
      assert.match(found[0].message, message);
      assert.match(found[0].hint, hint);
    });
  }
});

test("a near miss of a file's name is reported", (t) => {
  const names = ["module-info.jsonc", "Module-Info.json", "module_info.json", "module-info.json.txt"];
  const project = workspace(t, {
    ...Object.fromEntries(names.map((name, index) => [`m${index}/${name}`, "{}"])),
    "java/module-info.java": "",
  });
  assert.deepEqual(
    project.check().found,
    names.map((name, index) => `invalid-descriptor m${index}/${name}`),
  );
  project.write({ "mortise.config.jsonc": "{}" });
  assert.match(project.mortise("check").stderr, /mortise\.config\.jsonc looks like the project file/);
});

test("a name in the wrong case is pointed out", (t) => {
  const { diagnostics } = workspace(t, {
    "other/module-info.json": { name: "other", requires: ["Lib"] },
    "app/a.ts": 'import "./Uses-Lib.js";',
  }).check();
  assert.deepEqual(
    diagnostics.map(({ hint }) => hint),
    [
      "the file is app/uses-lib.ts: write upper and lower case as they are on disk",
      'did you mean "lib"? Upper and lower case differ.',
    ],
  );
});

test("__proto__ and constructor are just names", (t) => {
  const project = workspace(t, {
    "p/module-info.json": { name: "__proto__" },
    "p/index.js": 'import "constructor";\nimport "toString";',
    "c/module-info.json": { name: "constructor" },
    "c/index.js": "",
    "mortise.config.json": '{ "patch": { "__proto__": { "requires": ["constructor"] } } }',
  });
  assert.deepEqual(project.check().found, ["unresolved-import p/index.js"]);
  project.write({ "mortise.config.json": '{ "patch": { "__proto__": { "requires": 1 } } }' });
  assert.match(project.mortise("check").stderr, /1:41: patch\["__proto__"\].requires must be a list/);
});

test("a faulty project file lists all its faults", (t) => {
  const settings = {
    layers: [{ name: "a", modules: ["*"], parents: ["b"] }, { name: "b" }],
    rules: { cycles: "warn", cycle: "warning" },
  };
  const { status, stderr } = workspace(t, { "mortise.config.json": settings }).mortise("check");
  assert.equal(status, 2);
  for (const cause of [
    /no earlier layer is named "b"/,
    /needs either "modules" or "plugins"/,
    /did you mean "cycle"/,
    /must be "error", "warn" or "off"/,
  ]) {
    assert.match(stderr, cause);
  }
});
