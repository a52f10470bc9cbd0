import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { repository } from "../../support/project.js";
import { createDemo, succeeded } from "./support.js";

const ENTRIES = ["vite", "rollup", "esbuild", "webpack", "next", "jest"];
const IMPORTS = ENTRIES.map((name) => `import ${name} from "mortise/${name}";`).join("\n");

function typeCheck(t, files, tools, skipLibCheck) {
  const compilerOptions = { module: "nodenext", strict: true, noEmit: true, types: [], skipLibCheck };
  const project = createDemo(t, files, { base: { "tsconfig.json": { compilerOptions } }, tools });
  succeeded(project.node([join(repository, "node_modules/typescript/bin/tsc")]));
  return project;
}

test("the entries have types in both formats where no bundler is installed", (t) => {
  const source = `${IMPORTS}
import type { Options } from "mortise/vite";
const options: Options = { root: ".", add: ["a"], providers: ["b"], warn: true };
export const names: string[] = [vite(options).name, rollup().name, esbuild().name];
export const kept: number = next(jest({ bail: 1 }, options)).bail;
// @ts-expect-error there is no such option
webpack({ roots: [] });`;
  const project = typeCheck(t, { "a.mts": source, "b.cts": source }, [], false);
  assert.doesNotMatch(
    project.read("node_modules/mortise/dist/adapters.d.cts").replace(/\/\*[^]*?\*\//g, ""),
    /\bany\b/,
  );
});

test("the tools' own types take the plugins", (t) => {
  const source = `${IMPORTS}
export const a: import("vite").UserConfig = { plugins: [vite()] };
export const b: import("rollup").RollupOptions = { plugins: [rollup()] };
export const c: import("esbuild").BuildOptions = { plugins: [esbuild()] };
export const d: import("webpack").Configuration = { plugins: [webpack()] };`;
  typeCheck(t, { "a.mts": source }, ["vite", "rollup", "esbuild", "webpack"], true);
});

test("bad options are refused when the configuration is read", (t) => {
  const script = `for (const [name, ...args] of [
  ["vite", { provider: [] }], ["esbuild", { add: "app" }], ["webpack", { warn: 1 }], ["next", "config"],
]) try { require("mortise/" + name).default(...args); } catch ({ code, message }) { console.log(code, message); }`;
  const { stdout } = succeeded(createDemo(t, { "build.cjs": script }, { base: {} }).node(["build.cjs"]));
  assert.equal(
    stdout,
    `usage there is no option "provider"
  hint: did you mean "providers"?
usage add must be a list of module names, not 'app'
usage warn must be true or false, not 1
usage the configuration must be an object, not 'config'
`,
  );
});
