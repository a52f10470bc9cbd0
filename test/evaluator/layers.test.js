import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../support/project.js";
import { prelude } from "./cases.js";
import { createRunner } from "./driver.js";

const run = createRunner();

function output(t, files, program, flags) {
  const project = createProject(t, { "package.json": { type: "module" }, ...files });
  const { stdout, stderr } = run(project, `import { writeFileSync } from "node:fs";${prelude}${program}`, flags);
  assert.equal(stderr, "");
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

test("openings are independent, and share their ancestor's modules", (t) => {
  const files = {
    "host/count.js": `let n = 0; export const next = () => ++n;`,
    "layer/main.js": `import { next } from "../host/count.js"; export default [next(), import.meta.tag];`,
  };
  const program = `const parent = open("host");
    for (const tag of "ab") {
      show((await open("layer", { parent, extendMeta: (meta) => (meta.tag = tag) }).import("main.js")).default);
    }
    show(parent.require("count.js").next());`;
  assert.deepEqual(output(t, files, program), [[[1, "a"]], [[2, "b"]], [3]]);
});

test("every way of loading asks the host", (t) => {
  const files = {
    "layer/main.ts": `import { createRequire } from "node:module"; import a = require("a"); import b from "b";
      show(a, b, (await import("c")).default, createRequire(import.meta.url)("d"));`,
    "layer/main.cjs": `show(require("e"), module.tag);`,
  };
  const program = `import * as builtin from "node:module";
    const layer = open("layer", {
      resolve: (specifier, _, kind) => ({ url: specifier === "node:module" ? specifier : kind + ":" + specifier }),
      importNative: async (url) => (url === "node:module" ? builtin : { default: url }),
      requireNative: (url) => url,
      extendModule: (module) => (module.tag = "tag"),
    });
    await layer.import("main.ts"); layer.require("main.cjs");`;
  assert.deepEqual(output(t, files, program), [
    ["require:a", "import:b", "import:c", "require:d"],
    ["require:e", "tag"],
  ]);
});

test("a closed layer loads nothing more", (t) => {
  const files = { "layer/main.js": `export const load = () => import("./a.js");`, "layer/a.js": `show("ran");` };
  const program = `const layer = open("layer"); const { load } = await layer.import("main.js");
    const underWay = layer.import("a.js"); layer.close();
    for (const action of [() => underWay, load, () => layer.require("a.js")]) await fails(action);`;
  assert.deepEqual(output(t, files, program), Array(3).fill(["Error", "layer-closed"]));
});

test("each version of a file keeps its own positions, also once closed", (t) => {
  const program = `const errors = [];
    for (const gap of [1, 5]) {
      writeFileSync("layer/main.ts", "\\n".repeat(gap) + "export default new Error();");
      const layer = open("layer"); errors.push((await layer.import("main.ts")).default); layer.close();
    }
    await new Promise(setImmediate); gc(); show(...errors.flatMap((error) => frames(error)));`;
  const shown = output(t, { "layer/main.ts": "" }, program, ["--expose-gc"]);
  assert.deepEqual(shown, [["main.ts:2:16", "main.ts:6:16"]]);
});

const STATE = "new Array(131072).fill(0.5)";
const TEXT = `"' + String(round).padEnd(2 ** 20, "x") + '"`;
const heavyFiles = {
  "state in an ES module": ["a.js", `export const state = ${STATE}; await 0; export const f = () => state;`],
  "state in CommonJS": ["a.cjs", `const state = ${STATE}; exports.f = () => state;`],
  "changing text in TypeScript": ["a.ts", `const state: string = ${TEXT}; export const f = () => state;`],
  "changing text in CommonJS": ["a.cjs", `const state = ${TEXT}; exports.f = () => state;`],
};

for (const [name, [file, code]] of Object.entries(heavyFiles)) {
  test(`closed layers are collected: ${name}`, (t) => {
    const rounds = Number(process.env.UNLOAD_ROUNDS ?? 30);
    const files = {
      "host/api.cjs": `exports.api = 1;`,
      "layer/main.js": `import { createRequire } from "node:module"; import "../host/api.cjs"; import { f } from "./${file}";
        createRequire(import.meta.url)("./b.cjs"); new Error(f().length).stack;`,
      "layer/b.cjs": `require("../host/api.cjs"); exports.state = ${STATE};`,
    };
    const program = `const parent = open("host");
      async function cycle(round) {
        writeFileSync("layer/${file}", '${code}');
        const layer = open("layer", { parent }); await layer.import("main.js"); layer.close();
      }
      const heap = () => { gc(); const { heapUsed, external } = process.memoryUsage(); return heapUsed + external; };
      await cycle(-1); const before = heap();
      for (let round = 0; round < ${rounds}; round++) await cycle(round);
      gc(); show((heap() - before) / 2 ** 20);`;
    const [[growth]] = output(t, files, program, ["--expose-gc"]);
    t.diagnostic(`${growth.toFixed(1)} MB after ${rounds} rounds`);
    assert.ok(growth < 20, `grew by ${growth} MB`);
  });
}
