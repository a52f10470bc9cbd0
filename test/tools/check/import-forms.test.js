import assert from "node:assert/strict";
import { test } from "node:test";
import { workspace } from "./workspace.js";

// Each source imports "other", which `app` doesn't read, on the lines given.
const sources = {
  "static.ts": [
    'import a from "other";\nimport * as b from "other"\nimport "other";\nimport c, { d } from \'other\';',
    1,
    2,
    3,
    4,
  ],
  "re-export.ts": [
    'export * from "other";\nexport * as s from "other";\nexport { a } from "other";\nexport {} from "other";',
    1,
    2,
    3,
    4,
  ],
  "types.ts": [
    'import type { A } from "other";\nexport type * from "other";\nimport { type B } from "other";',
    1,
    2,
    3,
  ],
  "import-types.ts": [
    'type A = import("other").A;\ninterface B { b: typeof import("other") }\ndeclare const c: import("other").C;',
    1,
    2,
    3,
  ],
  "import-equals.cts": [
    'import a = require("other");\nimport type b = require("other");\nexport import c = require("other");',
    1,
    2,
    3,
  ],
  "dynamic.mjs": ['await import("other");\nimport(`other`);\nimport(/* lazy */ "other", {});', 1, 2, 3],
  "asserted.mts": ['import("other" as string);\nimport(("other"));', 1, 2],
  "require.cjs": [
    'require("other");\nrequire.resolve("other");\nmodule.require("other");\nrequire?.("other");\nreturn;',
    1,
    2,
    3,
    4,
  ],
  "create-require.mjs": [
    'import { createRequire as make } from "module";\nconst load = make(import.meta.url);\nload("other");\nload.resolve("other");\nmake(import.meta.url)("other");',
    3,
    4,
    5,
  ],
  "own-require.js": [
    'function f(require) { require("other"); }\n{ const require = () => {}; require("other"); }\nthing.require("other");\nrequire("other");',
    4,
  ],
  "meta.js": ['import.meta.resolve("other");', 1],
  "jsdoc.js": [
    '/** @import { A } from "other" */\n/**\n * @param {{ a: import("other").A }} x\n * @example import("other")\n */\nexport function f(x) {}',
    1,
    3,
  ],
  "jsdoc-in-typescript.ts": ['/** @type {import("other").A} */\nexport let a;'],
  "ambient.d.ts": ['declare module "x" {\n  import { other } from "other";\n  export * from "other";\n}', 2, 3],
  "after-code.ts": ['const a = 4 / 2, b = /"/;\nimport "other";\nconst c = `\nimport "other";`;', 2],
  "prose.ts": [
    '// import "other";\n/* require("other") */\nexport const s = \'require("other")\', t = `import("other")`;',
  ],
  "text.tsx": ['export const A = () => <p>don\'t\nimport "other";\n</p>;\nimport "other";', 4],
  "jsx-in-js.js": ['export const A = () => <p>\nimport "other";\n</p>;'],
  "flow.js": ['function f(a: string): void {}\nimport "other";', 2],
  "decorated.ts": [
    '@sealed export class A { constructor(@inject() private a: A) {} }\nconst b = <A>c;\nimport("other");',
    3,
  ],
  "marked.ts": ['\uFEFFimport "other";', 1],
  "hashbang.js": ['#!/usr/bin/env node\nimport "other";', 2],
  "escaped.ts": ['import "ot\\u0068er";', 1],
  "A.vue": [
    '<template><p>import "other"</p></template>\n<!-- <script>import "other"</script> -->\n<script setup lang="ts" generic="T extends A<B>">\nimport "other";\n</script>\n<script src="../other/index.ts" />\n<style>@import "other";</style>',
    4,
    6,
  ],
  "A.svelte": [
    '<script context="module">import "other";</script>\n<script lang="ts">\nimport type { A } from "other";\n</script>\n<script type="application/ld+json">{ "a": 1 }</script>',
    1,
    3,
  ],
  "A.astro": [
    '---\nimport "other";\nif (a) return b;\n---\n<p>import "other"</p>\n<script>import "other";</script>\n<script is:inline>import "other";</script>',
    2,
    6,
  ],
};

test("every form of import is seen, and nothing else", (t) => {
  const files = Object.entries(sources).map(([file, [source]]) => [`app/${file}`, source]);
  const { diagnostics } = workspace(t, Object.fromEntries(files)).check();
  const expected = Object.entries(sources).flatMap(([file, [, ...lines]]) =>
    lines.map((line) => `not-readable app/${file}:${line}`),
  );
  assert.deepEqual(diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`).sort(), expected.sort());
});

test("a column counts UTF-16 code units, and points at the specifier's quote", (t) => {
  const line = 'const é = "😀"; import "other";';
  const { diagnostics } = workspace(t, { "app/lexed.ts": `\r\n${line}`, "app/parsed.tsx": `\r\n${line}` }).check();
  const place = { line: 2, column: line.indexOf('"other"') + 1 };
  assert.deepEqual(
    diagnostics.map(({ line, column }) => ({ line, column })),
    [place, place],
  );
});

test("what can't be read is reported", (t) => {
  const { found, status } = workspace(t, {
    "app/computed.ts": "export const f = (n: string) => [import(`./${n}.js`), require(n)];",
    "app/gone.ts": 'import "./went.js";\nimport "no-such-package";',
    "app/torn.ts": 'import { a from "other";',
    "app/torn.vue": "<script>function f( {</script>",
  }).check();
  assert.deepEqual(found, [
    "dynamic-import app/computed.ts",
    "dynamic-import app/computed.ts",
    "unresolved-import app/gone.ts",
    "unresolved-import app/gone.ts",
    "unparsable-file app/torn.ts",
    "unparsable-file app/torn.vue",
  ]);
  assert.equal(status, 1);
});
