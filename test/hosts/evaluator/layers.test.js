import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { prelude } from "./cases.js";
import { run } from "./driver.js";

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
    "layer/main.js": `import { next } from "../host/count.js"; export default next();`,
    "layer/main.cjs": `module.exports = require("../host/count.js").next();`,
  };
  const program = `const parent = await open("host");
    for (const file of ["main.js", "main.js", "main.cjs"]) show((await (await open("layer", parent)).import(file)).default);`;
  assert.deepEqual(output(t, files, program), [[1], [2], [3]]);
});

test("a closed layer loads nothing more", (t) => {
  const files = {
    "layer/main.cjs": `module.exports = [() => import("./a.js"), () => require("./a.js")];`,
    "layer/a.js": `show("ran");`,
  };
  const program = `const layer = await open("layer"); const loads = (await layer.import("main.cjs")).default;
    const underWay = layer.import("a.js"); await layer.close();
    for (const action of [() => underWay, ...loads]) await fails(action);`;
  assert.deepEqual(output(t, files, program), Array(3).fill(["Error", "layer-closed"]));
});

test("each version of a file keeps its own positions, also once closed", (t) => {
  const program = `const errors = [];
    for (const gap of [1, 5]) {
      writeFileSync("layer/main.ts", "\\n".repeat(gap) + "export default new Error();");
      const layer = await open("layer"); errors.push((await layer.import("main.ts")).default); await layer.close();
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
    const program = `const parent = await open("host");
      async function cycle(round) {
        writeFileSync("layer/${file}", '${code}');
        const layer = await open("layer", parent); await layer.import("main.js"); await layer.close();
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
