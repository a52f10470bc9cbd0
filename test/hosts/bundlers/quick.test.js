// The tools that the repository has anyway. The whole suite, with every tool, is in the *.peers.js files.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { link, repository } from "../../support/project.js";
import { RUNNERS, testRunner } from "./runners.js";
import { testBundler } from "./suite.js";
import { createDemo, succeeded } from "./support.js";
import { bundle, BUNDLERS } from "./tools.js";

const settings = { from: join(repository, "node_modules"), isQuick: true };

testBundler("esbuild", BUNDLERS["esbuild, ES modules"], settings);
testRunner("Vitest", RUNNERS["Vitest 4"], settings);

test("esbuild: modules that are linked hide none with a like name that isn't", (t) => {
  const [linked, unlinked] = [
    ["a.b", "@s/ab-c"],
    ["a", "a.bc", "axb", "@s/ab", "@s/ab-cd"],
  ];
  const all = [...linked, ...unlinked];
  const files = all.flatMap((name, index) => [
    [`m${index}/module-info.json`, { exports: { ".": "./a.js", "./b": "./a.js" } }],
    [`m${index}/package.json`, { name, type: "module", exports: "./a.js" }],
    [`m${index}/a.js`, `console.log("${name}");`],
    ...(linked.includes(name) ? [[`node_modules/${name}`, link(`${name[0] === "@" ? "../" : ""}../m${index}`)]] : []),
  ]);
  const base = {
    ...Object.fromEntries(files),
    "package.json": { type: "module" },
    "app/module-info.json": { name: "app", requires: all },
    "app/main.js": [...all, "a.b/b"].map((name) => `import "${name}";`).join("\n"),
  };
  const project = createDemo(t, {}, { base, tools: ["esbuild"], from: settings.from });
  succeeded(bundle(project, BUNDLERS["esbuild, ES modules"]));
  assert.equal(project.node(["out/main.js"]).stdout, `${all.join("\n")}\n`);
});
