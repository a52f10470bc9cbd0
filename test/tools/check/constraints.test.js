import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, createProject } from "../../support/project.js";

const module = (folder, descriptor = {}, source = "export {};") => ({
  [`${folder}/module-info.json`]: { name: folder.split("/").at(-1), ...descriptor },
  [`${folder}/index.ts`]: source,
});
const PACKAGES = ["pg", "lodash", "chart.js", "@aws/s3"];
const root = {
  "package.json": { type: "module", dependencies: Object.fromEntries(PACKAGES.map((name) => [name, "*"])) },
};
const shop = {
  ...root,
  ...module("features/cart", { name: "@shop/cart", tags: ["scope:shop"] }),
  ...module("features/users", { name: "@shop/users", tags: ["scope:admin"] }),
  ...module("features/users/roles", { tags: ["scope:admin"] }),
  ...module("money", { tags: ["util", "scope:shared", "caf\u00e9"] }),
};
const MODULES = ["@shop/cart", "@shop/users", "roles", "money"];
const OTHERS = [...PACKAGES, "lodash/fp", "lodash/fp.js", "lodash/fpx", "fs", "node:fs/promises", "node:path"];

/** A constraint, and all that it forbids to a module with the tags "scope:shop" and "scope:shared". */
const FORBIDDEN = [
  [{ deny: ["@shop/*"] }, ["@shop/cart", "@shop/users"]],
  [{ deny: ["*"] }, MODULES],
  [{ deny: ["*o*s"] }, ["@shop/users", "roles"]],
  [{ deny: ["./features/*"] }, ["@shop/cart", "@shop/users", "roles"]],
  [{ deny: ["./features/users/"] }, ["@shop/users"]],
  [{ deny: ["tag:feature", "!tag:scope:admin", "roles"] }, ["@shop/cart", "roles"]],
  [{ deny: ["tag:private"] }, ["@shop/users", "roles"]],
  [{ allow: ["same:scope"] }, ["@shop/users", "roles"]],
  [{ deny: ["tag:cafe\u0301"] }, ["money"]],
  [{ allow: [] }, MODULES],
  [{ allow: ["*"], deny: ["money"] }, ["money"]],
  [{ allow: ["*", "npm:lodash"] }, ["pg", "chart.js", "@aws/s3"]],
  [{ allow: ["*", "node:path"] }, ["fs", "node:fs/promises"]],
  [{ allow: ["*", "npm:*", "!npm:@aws/*"] }, ["@aws/s3"]],
  [{ deny: ["npm:lodash/fp", "npm:chart"] }, ["lodash/fp", "lodash/fp.js"]],
  [{ deny: ["npm:lodash", "!npm:lodash/fp"] }, ["lodash", "lodash/fpx"]],
  [{ deny: ["node:fs"] }, ["fs", "node:fs/promises"]],
  [{ deny: ["node:*", "!node:fs/promises"] }, ["fs", "node:path"]],
];

test("each selector forbids what it means, whatever is required, and never a module's own files", (t) => {
  const specifiers = [...MODULES, ...OTHERS, "./own.js", "mortise"];
  const source = specifiers.map((specifier) => `import "${specifier}";\n`).join("");
  const descriptor = { tags: ["scope:shop", "scope:shared"], requires: [...MODULES, ...PACKAGES] };
  const project = createProject(t, {
    ...shop,
    "mortise.config.json": {
      // A tag may be defined by one that comes later.
      tags: { private: ["tag:feature", "!tag:scope:shop"], feature: ["./features/*"] },
      constraints: FORBIDDEN.map(([constraint], index) => ({ from: `app${index}`, ...constraint })),
    },
    ...Object.assign(
      {},
      ...FORBIDDEN.map((_, n) => ({ ...module(`app${n}`, descriptor, source), [`app${n}/own.ts`]: "" })),
    ),
  });
  const errors = project.check().diagnostics.filter(({ severity }) => severity === "error");
  assert.deepEqual([...new Set(errors.map(({ code }) => code))], ["forbidden"]);
  const found = FORBIDDEN.map(([constraint], index) => [
    constraint,
    errors.filter(({ file }) => file === `app${index}/index.ts`).map(({ line }) => specifiers[line - 1]),
  ]);
  assert.deepEqual(found, FORBIDDEN);
});

test("a breach names both parties, the constraint and its reason, and no hint suggests requiring it", (t) => {
  const constraints = [
    { from: "tag:scope:*", allow: ["same:scope", "tag:util"] },
    { from: ["app"], deny: ["money", "npm:pg"], except: ["tests", "types"], reason: "Prices come from the server." },
  ];
  const project = createProject(t, {
    ...shop,
    "mortise.config.json": { constraints },
    ...module("app", { tags: ["scope:shop"], requires: ["role"], uses: ["roles#Roles"] }),
    "app/a.ts":
      'import "@shop/users";\nimport "money";\nimport type { Client } from "pg";\nimport type { M } from "money";\n',
    "app/a.test.ts": 'import "money";\nimport "roles";\n',
  });
  const first = "constraints[0] in mortise.config.json (tag:scope:* may import only same:scope, tag:util)";
  const second = "constraints[1] in mortise.config.json (app may not import money): Prices come from the server.";
  const move = "move what is needed into a module that app may import, or reach it through a service";
  const { diagnostics } = project.check();
  assert.deepEqual(
    diagnostics
      .filter(({ file }) => file.endsWith(".ts"))
      .map(({ code, message, hint }) => [code, code === "forbidden" ? message : "", hint]),
    [
      ["not-readable", "", 'add { "module": "money", "test": true } to requires in app/module-info.json'],
      ["forbidden", `app imports roles, which is forbidden by ${first}`, move],
      ["forbidden", `app imports @shop/users, which is forbidden by ${first}`, move],
      [
        "forbidden",
        `app imports money, which is forbidden by ${second}`,
        `write "import type" if only types are needed; else ${move}`,
      ],
      [
        "not-readable",
        "",
        'add "pg" to requires in app/module-info.json, or list it in dependencies of the package.json beside it',
      ],
      ["not-readable", "", 'add { "module": "money", "static": true } to requires in app/module-info.json'],
    ],
  );
  const inDescriptor = diagnostics.filter(({ file }) => file.endsWith(".json"));
  assert.deepEqual(
    inDescriptor.map(({ code }) => code),
    ["module-not-found", "service-not-visible"],
  );
  for (const { hint } of inDescriptor) assert.doesNotMatch(hint, /"roles"/);
});

test("a breach can be ignored and put in the baseline, and a second one is new", (t) => {
  const project = createProject(t, {
    ...shop,
    "mortise.config.json": { constraints: [{ from: "app", deny: ["money"] }] },
    ...module("app", { requires: ["money"] }, 'import "money"; // mortise-ignore forbidden: until the move\n'),
    "app/old.ts": 'import "money";',
  });
  assert.deepEqual(project.check("--update-baseline").found, []);
  assert.deepEqual(JSON.parse(project.read("mortise.baseline.json")).entries, [
    { module: "app", code: "forbidden", target: "money", file: "app/old.ts", count: 1 },
  ]);
  project.write({ "app/new.ts": 'import "money";' });
  assert.deepEqual(project.check().found, ["forbidden app/new.ts"]);
});

test("an export's `to` takes selectors, and what is deprecated gives a warning", (t) => {
  const exports = {
    ".": "./index.ts",
    "./old": { path: "./index.ts", deprecated: 'use "lib"' },
    "./gone": { path: "./gone.ts", deprecated: "use nothing" },
    "./team": { path: "./team.ts", to: ["same:scope", "./features/users/*", "!app"] },
  };
  const source = ["lib", "lib/old", "../lib/index.js", "../lib/gone.js", "lib/team", "legacy"].map(
    (each) => `import "${each}";\n`,
  );
  const importing = (folder, tags) => module(folder, { tags, requires: ["lib"] }, 'import "lib/team";');
  const project = createProject(t, {
    ...root,
    ...module("lib", { tags: ["scope:shop"], exports }, 'import "./gone.js";'),
    "lib/gone.ts": "",
    "lib/team.ts": "",
    ...module("legacy"),
    "mortise.config.json": { patch: { legacy: { deprecated: "use lib" } } },
    ...module("app", { tags: ["scope:shop"], requires: ["lib", "legacy"] }, source.join("")),
    ...importing("cart", ["scope:shop"]),
    ...importing("features/users/roles", []),
    ...importing("stranger", ["scope:admin"]),
  });
  assert.deepEqual(
    project.check().diagnostics.map(({ severity, message }) => `${severity}: ${message}`),
    [
      'warning: app imports lib/old, which is deprecated: use "lib"',
      "warning: app imports lib/gone, which is deprecated: use nothing",
      "error: app imports team.ts, which lib exports only to same:scope, ./features/users/* and !app",
      "warning: app imports legacy, which is deprecated: use lib",
      "error: stranger imports team.ts, which lib exports only to same:scope, ./features/users/* and !app",
    ],
  );
});

test("a selector that matches nothing is reported with the nearest name", (t) => {
  const HINTS = {
    "@shop/crat": '"@shop/cart"',
    "@shpo/*": '"@shop/*"',
    "tag:utl": '"tag:util"',
    "!tag:scpe:*": '"!tag:scope:*"',
    "tag:scope": '"tag:scope:*"',
    util: '"tag:util"',
    "same:scpe": '"same:scope"',
    "./features": '"./features/*"',
    "./featurs/*": '"./features/*"',
    pg: '"npm:pg"',
    "npm:lodsh": '"npm:lodash"',
    "npm:money": '"money"',
    "node:pth": '"node:path"',
  };
  const deny = [...Object.keys(HINTS), "npm:never-installed", "node:*"];
  const project = createProject(t, {
    ...shop,
    "mortise.config.json": { tags: { x: ["!money"] }, constraints: [{ from: "tag:nobody", deny }] },
    ...module("lib", { exports: { ".": { to: ["tag:utils", "a-plugin"] } } }),
  });
  const { diagnostics, status } = project.check();
  assert.deepEqual([status, ...new Set(diagnostics.map(({ code }) => code))], [0, "unused-setting"]);
  assert.deepEqual(
    diagnostics.map(({ message, hint }) => [/"(.*?)"/.exec(message)[1], /"[^"]*"/.exec(hint)?.[0]]),
    [["tag:utils", '"tag:util"'], ["!money", '"*"'], ["tag:nobody", undefined], ...Object.entries(HINTS)],
  );
  const lines = project.read("mortise.config.json").split("\n");
  assert.match(lines[diagnostics.at(-1).line - 1], /"node:pth"/);
});

test("a faulty selector or constraint is refused with its remedy", (t) => {
  const deny = ["src/features/*", "scope:shop", "tags:ui", "fs/promises", "./src/{a,b}", "tag:", " money", ".\\src"];
  const project = createProject(t, {
    ...shop,
    "mortise.config.json": {
      tags: { "tag:ui": ["money"] },
      constraints: [
        { from: "npm:pg", deny },
        { from: "money" },
        { from: [], deny: [] },
        { from: "*", allow: [], except: ["test"] },
      ],
    },
  });
  const { status, stderr } = project.mortise("check");
  assert.equal(status, 2);
  for (const remedy of [
    'write "ui"',
    '"npm:pg" can\'t be used here',
    'as in "./src/features/*"',
    'write "tag:scope:shop"',
    'did you mean "tag:"?',
    'write "node:fs/promises"',
    '"*" is the only wildcard',
    'add a name, or "*" for any',
    "remove the space",
    'write paths with "/"',
    'needs "allow" or "deny"',
    "it selects no module",
    'did you mean "tests"?',
  ]) {
    assert.ok(stderr.includes(remedy), `${remedy} is not in:\n${stderr}`);
  }
});

test("shipped code reaches no test requirement through its own test files, and a harmless one is left alone", (t) => {
  const project = createProject(t, {
    ...shop,
    "mortise.config.json": { constraints: [{ from: "app", deny: ["node:fs"], except: ["tests"] }] },
    ...module("app", { requires: [{ module: "money", test: true }] }),
    "app/package.json": { devDependencies: { pg: "*" } },
    "app/test/harmless.ts":
      'import type { M } from "money";\nimport "node:path";\nimport "../../shared.js";\nimport "./harmless.js";',
    "app/test/outer.ts": 'import "./inner.js";',
    "app/test/inner.ts": 'import "money";\nexport type Inner = 1;',
    "app/test/files.ts": 'import "node:fs";',
    "app/a.ts": ["harmless", "outer", "files"].map((name) => `import "./test/${name}.js";\n`).join(""),
    "app/types.ts": 'import type { Inner } from "./test/inner.js";\nimport type { Client } from "pg";',
    "app/a.test.ts": 'import "./test/outer.js";',
    "shared.js": "",
  });
  assert.deepEqual(
    project.check().diagnostics.map(({ code, message }) => `${code}: ${message}`),
    [
      "not-readable: app imports its test file test/outer.ts, and through it money (in app/test/inner.ts), which only its test files read",
      "forbidden: app imports its test file test/files.ts, and through it node:fs, which is forbidden by constraints[0] in mortise.config.json (app may not import node:fs)",
    ],
  );
});

test("a provider is bound only where one of its conditions holds, and check counts them all", (t) => {
  const provider = (name, when) =>
    module(
      name,
      { requires: ["app"], provides: [{ service: "app#Store", with: "./index.ts", when }] },
      "export default {};",
    );
  const project = createProject(t, {
    ...root,
    ...module(
      "app",
      { uses: [{ service: "app#Store", min: 3 }], main: "./main.ts" },
      'import { defineService } from "mortise";\nexport const Store = defineService("app#Store");',
    ),
    "app/main.ts":
      'import { moduleOf } from "mortise";\nimport { Store } from "./index.js";\nconsole.log(moduleOf(import.meta).load(Store).providers().map(({ id }) => id).join());',
    ...provider("disk", ["deno", "node"]),
    ...provider("local", ["browser"]),
    ...provider("memory"),
    ...provider("fake", ["trial"]),
  });
  assert.deepEqual(project.check().found, []);
  assert.match(
    project.mortise("run", "app").stderr,
    /needs at least 3 providers of app#Store, but has 2: disk and memory/,
  );
  const { stdout, stderr } = project.node([cli, "run", "app"], { env: { NODE_OPTIONS: "--conditions=trial" } });
  assert.deepEqual([stdout, stderr], ["disk,fake,memory\n", ""]);
});
