import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { createProject } from "../../support/project.js";
import { cases, prelude, sourceMapCases, typeScriptCases } from "./cases.js";
import { run } from "./driver.js";

function createLayer(t, files) {
  const entries = Object.entries({ "package.json": { type: "module" }, ...files });
  return createProject(t, Object.fromEntries(entries.map(([file, content]) => [`layer/${file}`, content])));
}

function assertLikeNative(t, files, flags) {
  const project = createLayer(t, files);
  const native = run(project, `${prelude} await import("./layer/main.js");`, flags);
  assert.equal(native.status, 0, native.stderr);
  assert.notEqual(native.stdout, "");
  const evaluated = run(project, `${prelude} await (await open("layer")).import("main.js");`, flags);
  assert.equal(evaluated.stderr, "");
  assert.equal(evaluated.stdout, native.stdout);
  assert.equal(evaluated.status, 0);
}

for (const [name, files] of Object.entries(cases)) test(name, (t) => assertLikeNative(t, files));

for (const [name, files] of Object.entries(sourceMapCases)) {
  test(name, (t) => assertLikeNative(t, files, ["--enable-source-maps"]));
}

for (const [name, { files, output }] of Object.entries(typeScriptCases)) {
  test(name, (t) => {
    const { stdout, stderr } = run(createLayer(t, files), `${prelude} await (await open("layer")).import("main.ts");`);
    assert.equal(stderr, "");
    assert.deepEqual(
      stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
      output,
    );
  });
}

test("random graphs with cycles and top-level await run in Node's order", (t) => {
  const module = fc.record({ imports: fc.uniqueArray(fc.nat(5), { maxLength: 3 }), awaits: fc.boolean() });
  const graphs = fc.sample(fc.array(module, { minLength: 6, maxLength: 6 }), { seed: 4, numRuns: 60 });
  const files = {
    "main.js": `for (let graph = 0; graph < ${graphs.length}; graph++) {
      for (const entry of [0, 3, 5]) show(graph, (await import(\`./\${graph}/\${entry}.js\`)).done);
    }`,
  };
  for (const [graph, modules] of graphs.entries()) {
    for (const [index, { imports, awaits }] of modules.entries()) {
      files[`${graph}/${index}.js`] = `${imports.map((to) => `import { done as d${to} } from "./${to}.js";`).join("")}
        show(${index}, ${imports.map((to) => `d${to}`)}); ${awaits ? "await new Promise(setImmediate);" : ""}
        export var done = true; show("end", ${index});`;
    }
  }
  assertLikeNative(t, files);
});

test("a source import gives compiled WebAssembly, and runs nothing else", (t) => {
  const project = createLayer(t, {
    "main.js": `import source empty from "./empty.wasm"; import again from "./dynamic.cjs";
      show(empty instanceof WebAssembly.Module, empty === (await import.source("./empty.wasm")), empty === (await again));
      await fails(() => import.source("./loud.js")); await fails(() => import.source("node:fs"));
      await fails(() => import("./static.js")); await fails(() => import("./deferred.js"));`,
    "dynamic.cjs": `module.exports = import.source("./empty.wasm");`,
    "empty.wasm": Buffer.from("\0asm\x01\0\0\0"),
    "loud.js": `show("ran");`,
    "static.js": `import "./loud.js"; import source loud from "./loud.js";`,
    "deferred.js": `import defer * as loud from "./loud.js";`,
  });
  const undefinedSource = ["SyntaxError", "ERR_SOURCE_PHASE_NOT_DEFINED"];
  const expected = [[true, true, true], ...Array(3).fill(undefinedSource), ["SyntaxError", null]];
  const evaluated = run(project, `${prelude} await (await open("layer")).import("main.js");`);
  assert.equal(evaluated.stderr, "");
  assert.deepEqual(evaluated.stdout.trim().split("\n").map(JSON.parse), expected);
  if (Number.parseInt(process.versions.node) < 24) return;
  const native = run(project, `${prelude} await import("./layer/main.js");`);
  assert.equal(native.stdout, evaluated.stdout, native.stderr);
});
