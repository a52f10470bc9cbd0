// The compiler's output, run by Node itself: its format, and what it refuses.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { prelude, typeScriptCases } from "../evaluator/cases.js";
import { linesOf } from "../runtime/support.js";

const runMain = (t, files, main) =>
  linesOf(
    createProject(t, { "module-info.json": { name: "app", main: "./run.mjs" }, "run.mjs": main, ...files }).mortise(
      "run",
      "app",
    ),
  );

for (const [name, { files, output }] of Object.entries(typeScriptCases)) {
  test(`natively: ${name}`, (t) => {
    const placed = Object.entries({ "package.json": { type: "module" }, ...files }).map(([file, content]) => [
      `layer/${file}`,
      content,
    ]);
    const lines = runMain(t, Object.fromEntries(placed), `${prelude} await import("./layer/main.ts");`);
    assert.deepEqual(lines.map(JSON.parse), output);
  });
}

test("the format follows the extension, the package, the tsconfig and the syntax", (t) => {
  const rows = [
    ["a.mts", "", { type: "commonjs" }, "module"],
    ["a.cts", "export const a = 1;", { type: "module" }, "commonjs"],
    ["a.ts", "export const a = 1;", {}, "module"],
    ["a.ts", "export const a = 1;", { type: "commonjs" }, "commonjs"],
    ["a.ts", "export const a = import.meta.url;", { type: "commonjs" }, "module"],
    ["a.ts", "await 1;", {}, "module"],
    ["a.ts", 'import a from "node:os"; export = a;', {}, "commonjs"],
    ["a.ts", 'import type { A } from "a"; module.exports = 1;', {}, "commonjs"],
    ["a.jsx", "module.exports = () => <a />;", { jsx: "react" }, "commonjs"],
    ["a.ts", "export const a = 1;", { module: "CommonJS" }, "commonjs"],
    ["a.ts", "export const a = async () => await 1;", { module: "nodenext" }, "commonjs"],
    ["a.ts", "export const a = await 1;", { module: "nodenext" }, "module"],
    ["a.ts", "export const a = import.meta.url;", { module: "node16" }, "module"],
    ["a.ts", "export const a = 1;", { module: "esnext" }, "module"],
  ];
  const files = rows.flatMap(([file, source, { type, ...compilerOptions }], index) => [
    [`${index}/${file}`, `${source}\nconsole.log(this === undefined ? "module" : "commonjs");`],
    [`${index}/package.json`, { type }],
    [`${index}/tsconfig.json`, { compilerOptions }],
  ]);
  const main = rows.map(([file], index) => `await import("./${index}/${file}");`).join("\n");
  assert.deepEqual(
    runMain(t, Object.fromEntries(files), main),
    rows.map((row) => row[3]),
  );
});

test("what can't be compiled is reported with its place", (t) => {
  const files = {
    "a.ts": '\n"ééé"; let x = ;',
    "b.cts": "await 1;",
    "c.ts": "export class C { m() { let a; let a; } }",
  };
  const main = `for (const file of ${JSON.stringify(Object.keys(files))}) {
    await import("./" + file).catch(({ name, code, message }) => console.log(name, code, message.split(/[/\\\\]/).at(-1)));
  }`;
  const [a, b, c] = runMain(t, files, main);
  assert.equal(a, "SyntaxError unparsable-file a.ts:2:16: Unexpected token");
  assert.match(b, /^SyntaxError unparsable-file b.cts:1:1: /);
  assert.match(c, /^SyntaxError unparsable-file c.ts:1:35: /);
});
