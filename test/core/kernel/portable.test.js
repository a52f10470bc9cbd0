// The package as tools see it that don't run mortise's plugin.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import * as full from "../../../dist/index.js";
import * as portable from "../../../dist/portable/index.js";
import { createApp, installed, linesOf } from "../../hosts/runtime/support.js";
import { createProject, repository } from "../../support/project.js";

async function bundle({ root }, contents, options) {
  const stdin = { contents, resolveDir: root };
  const common = { bundle: true, minify: true, write: false, logLevel: "silent", format: "esm" };
  const { outputFiles, warnings } = await build({ ...common, stdin, ...options });
  assert.deepEqual(warnings, []);
  return outputFiles[0].text;
}

/** A copy, as npm would install it: bundlers treat a linked package as the user's own code. */
function withCopy(t) {
  const project = createProject(t);
  for (const path of ["package.json", "dist/portable"]) {
    cpSync(join(repository, path), project.path(`node_modules/mortise/${path}`), { recursive: true });
  }
  return project;
}

const TOKENS = 'export { defineService, defineProvider, MortiseError } from "mortise";';

test("tokens bundle for every platform with no plugin, in under 1.5 KB", async (t) => {
  const project = withCopy(t);
  for (const options of [
    { platform: "browser" },
    { platform: "node" },
    { platform: "node", format: "cjs" },
    { platform: "neutral" },
    { platform: "browser", conditions: ["workerd", "worker"] },
    // As Rolldown resolves for Node, and then as webpack does.
    { platform: "node", conditions: [] },
    { platform: "node", conditions: ["module-sync", "module"] },
  ]) {
    const size = gzipSync(await bundle(project, TOKENS, options)).length;
    assert.ok(size < 1500, `${size} bytes with ${JSON.stringify(options)}`);
  }
});

test("with nothing but the language, tokens work, and moduleOf and boot name the plugins", async (t) => {
  const project = withCopy(t);
  const options = { format: "iife", globalName: "mortise" };
  for (const entry of ['export * from "mortise";', 'module.exports = require("mortise");']) {
    const mortise = runInNewContext(`${await bundle(project, entry, options)}; mortise`);
    const service = mortise.defineService("api#Store");
    assert.equal(mortise.defineProvider(service, () => 1).service.id, "api#Store");
    const refusal = { code: "not-running", hint: /mortise\/vite.*mortise\/jest/ };
    assert.throws(() => mortise.moduleOf({}), refusal);
    await assert.rejects(mortise.boot(), refusal);
  }
});

test("every entry has every export, by import and by require", (t) => {
  const project = createProject(t, {
    ...installed("mortise"),
    "names.cjs": `import("mortise").then((imported) => {
  for (const mortise of [imported, require("mortise")]) {
    const before = mortise.ModuleFinder.of([{ name: "a" }]);
    console.log(Object.keys(mortise).sort().join(), mortise.Configuration.resolve({ before, roots: ["a"] }).modules[0].name);
  }
  console.log(imported.boot === require("mortise").boot);
});`,
  });
  const line = `${Object.keys(full).sort()} a`;
  const run = (...flags) => linesOf(project.node(["--no-warnings", ...flags, "names.cjs"]));
  assert.deepEqual(run(), [line, line, "true"]);
  assert.deepEqual(run("--conditions=module"), [line, line, "false"]);
});

test("errors count whichever copy made them, and subclasses stay apart", () => {
  class Own extends full.MortiseError {}
  const error = new portable.MortiseError("usage", "no");
  const unresolved = new portable.ResolutionError([]);
  const classesOf = (value) => [full.MortiseError, full.ResolutionError, Own].map((each) => value instanceof each);
  assert.deepEqual(classesOf(error), [true, false, false]);
  assert.deepEqual(classesOf(unresolved), [true, true, false]);
  assert.deepEqual(classesOf(new Own("usage", "no")), [true, false, true]);
  for (const other of [null, "text", new Error("no")]) assert.deepEqual(classesOf(other), [false, false, false]);
  assert.ok(new full.MortiseError("usage", "no") instanceof portable.MortiseError);
});

test("a provider that has bundled its own copy finds its module under run", async (t) => {
  const source = `import { defineProvider, defineService, moduleOf } from "mortise";
const { name } = moduleOf(import.meta);
export default defineProvider(defineService("api#Greeter"), () => ({ greet: () => name }));`;
  const bundled = await bundle(withCopy(t), source, { platform: "node" });
  const project = createApp(t, { "english/p.js": bundled }, "log(await greetings());");
  assert.deepEqual(linesOf(project.mortise("run", "app")), ["english,salut"]);
});

test("the entry that Vitest picks boots Node's runtime, and in Jest's sandbox names mortise/jest", (t) => {
  const project = createApp(t, {
    ...installed("mortise"),
    "script.js": `import { boot, moduleOf } from "./node_modules/mortise/dist/portable/node.js";
const application = await boot();
console.log(moduleOf("english/p.js").name);
await application.close();
globalThis[Symbol.for("jest-native-promise")] = Promise;
await boot().catch((error) => console.log(error.code, /mortise\\/jest/.test(error.hint)));`,
  });
  assert.deepEqual(linesOf(project.node(["script.js"])), ["english", "not-running true"]);
});
