// The compiler's output, run by Node itself, as the load hooks and `link` use it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { prelude, typeScriptCases } from "./cases.js";
import { bundle } from "./driver.js";

// mortise-ignore dynamic-import: the stage is bundled for this test
const { compile, needsCompiling, withInlineSourceMap } = await import(bundle("src/hosts/compile/index.ts"));

const builtName = (text) => text.replace(/\.([cm]?)tsx?("|$)/g, (_, kind, end) => `.${kind || "m"}js${end}`);

for (const [name, { files, output }] of Object.entries(typeScriptCases)) {
  test(`natively: ${name}`, (t) => {
    const project = createProject(t, { ...files, "run.mjs": `${prelude} await import("./layer/main.mjs");` });
    const options = { packageType: "module", compilerOptions: files["tsconfig.json"]?.compilerOptions };
    for (const [file, source] of Object.entries(files)) {
      const path = project.path(`layer/${file}`);
      const built = needsCompiling(file) ? withInlineSourceMap(compile(path, builtName(source), options)) : source;
      project.write({ [`layer/${builtName(file)}`]: built });
    }
    const { stdout, stderr } = project.node(["--enable-source-maps", "run.mjs"]);
    assert.equal(stderr, "");
    assert.equal(stdout.replace("a.cjs", "a.cts"), output.map((line) => `${JSON.stringify(line)}\n`).join(""));
  });
}

test("the format follows the extension, the package and the syntax", () => {
  for (const [file, source, packageType, format] of [
    ["/a.mts", "", "commonjs", "module"],
    ["/a.cts", "export const a = 1;", "module", "commonjs"],
    ["/a.ts", "export const a = 1;", undefined, "module"],
    ["/a.ts", "export const a = 1;", "commonjs", "commonjs"],
    ["/a.ts", "export const a = import.meta.url;", "commonjs", "module"],
    ["/a.ts", "await 1;", undefined, "module"],
    ["/a.ts", 'import a from "a"; export = a;', undefined, "commonjs"],
    ["/a.ts", 'import type { A } from "a"; module.exports = 1;', undefined, "commonjs"],
    ["/a.jsx", "module.exports = <a />;", undefined, "commonjs"],
  ]) {
    assert.equal(compile(file, source, { packageType }).format, format, `${file} ${source}`);
  }
});

test('without a "type", the tsconfig\'s "module" decides, unless the file can only be an ES module', () => {
  for (const [module, source, format] of [
    ["CommonJS", "export const a = 1;", "commonjs"],
    ["nodenext", "export const a = async () => await 1;", "commonjs"],
    ["nodenext", "export const a = await 1;", "module"],
    ["node16", "export const a = import.meta.url;", "module"],
    ["esnext", "export const a = 1;", "module"],
  ]) {
    assert.equal(compile("/a.ts", source, { compilerOptions: { module } }).format, format, `${module} ${source}`);
  }
});

test("what can't be compiled is reported with its place", () => {
  const expected = { name: "SyntaxError", code: "unparsable-file" };
  assert.throws(() => compile("/a.ts", '\n"ééé"; let x = ;'), { ...expected, message: "/a.ts:2:16: Unexpected token" });
  assert.throws(() => compile("/a.ts", "@d class A {}"), {
    ...expected,
    message: /a.ts:1:1: .*experimentalDecorators/,
  });
  assert.throws(() => compile("/a.ts", "f(@d class {});"), { ...expected, message: /a.ts:1:3: .*decorators/ });
  assert.throws(() => compile("/a.cts", "await 1;"), { ...expected, message: /a.cts:1:1: / });
});
