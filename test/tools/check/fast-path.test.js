// The command can't be told which path to take, so this one test reaches for the two scanners themselves.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { tsImport } from "tsx/esm/api";

const { lexedImports, lexedLeadingImports } = await tsImport(
  "../../../src/project/scan/lexed-imports.ts",
  import.meta.url,
);
const { scanByParser } = await tsImport("../../../src/project/scan/scan.ts", import.meta.url);

const imports = [
  'import a from "m"',
  "import * as b from 'm'",
  'import "m"',
  'import{c}from"m"',
  'import {\n  d,\n  e as f,\n} from "m"',
  'import {} from "m"',
  'export * from "m"',
  'export * as g from "m"',
  'export { h } from "m"',
  'export {} from "m"',
  'import j from "m" with { type: "json" }',
  'import type from "m"',
  'import { type } from "m"',
  'import { type as t } from "m"',
  'import from from "m"',
  'import "\\x6d"',
  'import /* c */ k from /* c */ "m"',
  'import { "a-b" as l } from "m"',
];
const typeImports = [
  'import type { A } from "m"',
  'import type B from "m"',
  'import type * as C from "m"',
  'import { type D, type E as F, } from "m"',
  'import { type G, h2 } from "m"',
  'export type { I } from "m"',
  'export type * from "m"',
  'export { type J } from "m"',
  'import { type Ä } from "m"',
  'import K = require("m")',
  "import L = M.N",
  'type O = import("m").O',
  'interface P { p: import("m").P }',
  'declare module "x" { import "m"; export * from "m" }',
  'namespace Q { export import r = require("m") }',
  "x = y! / 2; z = `/`",
  "x = <T>(y) / 2",
  "x = f<T> / 2",
  "enum S { a }",
];
const scriptCode = [
  'x = <p>it\'s\nimport "m"\n</p>',
  'x = <a b="`" />',
  '/** @import { A } from "m" */',
  '/** @type {import("m").A} */',
];
const code = [
  "// import is a word",
  '// import "m"',
  '/* \nimport "m"\n */',
  "// `",
  "/* ' */",
  '"use strict"',
  "x = 1",
  "x = y / 2 / z",
  "x = /`/",
  "x = /[/*]/",
  'if (x) /"/.test(y)',
  "x = y++ / 2",
  "x = {} / 2",
  'x = `\nimport "m"\n`',
  "x = `${`${y}`}`",
  "x = 'a\\\nimport \"m\"'",
  'import("m")',
  "import(x)",
  'x.import("m")',
  'require("m")',
  'require /* c */ ("m")',
  '(require as any)("m")',
  'require?.("m")',
  'module["require"]("m")',
  "// we require nothing",
  "x = import.meta.url",
  'import.meta.resolve("m")',
  'import.meta["resolve"]("m")',
  'import . meta . resolve("m")',
  'import.meta!.resolve("m")',
  '(import.meta as any).resolve("m")',
  'createRequire(import.meta.url)("m")',
  "export const v = Array.from([])",
  "function f() {}",
];

for (const [language, statements] of Object.entries({
  js: [...code, ...scriptCode],
  ts: [...code, ...typeImports],
  tsx: [...code, ...typeImports, ...scriptCode],
  dts: typeImports,
})) {
  test(`where the lexer answers for ${language}, the parser agrees`, () => {
    const statement = fc.oneof(fc.constantFrom(...imports), fc.constantFrom(...statements));
    const program = fc
      .array(fc.tuple(statement, fc.constantFrom(";\n", "\n", ";\r\n\n")), { minLength: 1, maxLength: 4 })
      .map((parts) => parts.flat().join(""));
    let answered = 0;
    const agrees = (source) => {
      const lexed = (language !== "tsx" && lexedImports(source, language)) || lexedLeadingImports(source, language);
      const parsed = lexed && scanByParser(language === "dts" ? "a.d.ts" : `a.${language}`, source);
      if (!parsed || parsed.fault) return;
      answered++;
      assert.deepEqual(lexed, parsed.imports);
    };
    fc.assert(fc.property(program, agrees), { seed: 5, numRuns: 5_000 });
    assert.ok(answered > 1_000, `the lexer answered only ${answered} times`);
  });
}
