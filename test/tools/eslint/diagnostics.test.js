import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { ESLint } from "eslint";
import { defineConfig } from "eslint/config";
import mortise from "mortise/eslint";
import { createProject, link, repository } from "../../support/project.js";
import { basics, openEditor, SECRET } from "./support.js";

test("it reports what check reports: the same codes, levels, messages and places", async (t) => {
  const editor = openEditor(t, {
    ...basics,
    "tsconfig.json": { compilerOptions: { paths: { "~/*": ["./*"] } } },
    "app/bad.js": `\uFEFF${SECRET}import "other";\r\nimport "./gone.js";\nimport(process.argv[2]);\nimport "../tool.js";\n`,
    "app/types.ts": '/* 😀 */ import type { T } from "~/lib/secret.js";\n',
    "app/old.cjs": 'require("other");\n',
    "app/{{text}}.js": 'import "./{{text}}";import "./{{ gone }}";\n',
    "tool.js": 'import "./lib/secret.js";\n',
  });
  assert.deepEqual(await editor.agreed(), [
    "not-exported app/bad.js:1",
    "not-readable app/bad.js:2",
    "unresolved-import app/bad.js:3",
    "dynamic-import app/bad.js:4",
    "unowned-import app/bad.js:5",
    "not-readable app/old.cjs:1",
    "not-exported app/types.ts:1",
    "unresolved-import app/{{text}}.js:1",
    "not-exported tool.js:1",
  ]);
});

test("a message spans the specifier, also after a character that only ESLint takes for a line's end", async (t) => {
  const [message] = await openEditor(t, basics).lint("app/index.js", '/*\u2028*/import "other";\n');
  const { ruleId, line, column, endLine, endColumn } = message;
  assert.deepEqual([ruleId, line, column, endLine, endColumn], ["mortise/errors", 2, 10, 2, 17]);
});

test("the project's rules set the levels", async (t) => {
  const rules = { "not-exported": "warn", "not-readable": "off", "unresolved-import": "error" };
  const editor = openEditor(t, {
    ...basics,
    "mortise.config.json": { rules },
    "app/bad.js": `${SECRET}import "other";\nimport "./gone.js";\n`,
  });
  assert.deepEqual(await editor.agreed(), ["not-exported app/bad.js:1", "unresolved-import app/bad.js:3"]);
});

test("unsaved text counts, in files that exist and in those that don't yet", async (t) => {
  const editor = openEditor(t, { ...basics, "app/bad.js": SECRET });
  assert.deepEqual(await editor.found("app/index.js", SECRET), ["not-exported 1"]);
  assert.deepEqual(await editor.found("app/bad.js", "export {};"), []);
  assert.deepEqual(await editor.found("app/new/deep/file.ts", 'import "../../../lib/secret.js";'), ["not-exported 1"]);
  assert.deepEqual(await editor.found("app/new/deep/file.ts", 'import "lib";\nimport "../../index.js";'), []);
});

test("ignore comments are honoured, and unused ones reported", async (t) => {
  const comment = "// mortise-ignore not-exported: until it moves\n";
  const editor = openEditor(t, { ...basics, "app/bad.js": `${comment}${SECRET}${SECRET}${comment}import "lib";\n` });
  assert.deepEqual(await editor.agreed(), ["not-exported app/bad.js:3", "unused-ignore app/bad.js:4"]);
});

test("it skips what check skips", async (t) => {
  const bad = 'import "other";\n';
  const editor = openEditor(t, {
    ...basics,
    ".gitignore": "scratch/\n*.tmp.js\nlater/\n",
    "mortise.config.json": { ignore: ["app/generated", "app/future"], layers: [{ name: "main", modules: ["*"] }] },
    "app/tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "out" } },
    "app/src/built.ts": "export {};\n",
    "app/out/built.js": bad,
    "app/scratch/a.js": bad,
    "app/a.tmp.js": bad,
    "app/generated/a.js": bad,
    "deep/unlayered/module-info.json": { name: "unlayered" },
    "deep/unlayered/a.js": bad,
    "invalid/module-info.json": "{",
    "invalid/a.js": bad,
  });
  assert.deepEqual(await editor.agreed(), []);
  for (const file of ["app/later/a.js", "app/future/deep/a.js", "app/scratch/new/a.js", "app/new/b.tmp.js"]) {
    assert.deepEqual(await editor.found(file, bad), [], file);
  }
  assert.deepEqual(await editor.found("app/new/b.js", bad), ["not-readable 1"]);
});

test("a file is judged as the module's in which it really lies", async (t) => {
  const editor = openEditor(t, { ...basics, "lib/linked": link("../app") });
  assert.deepEqual(await editor.found("lib/linked/index.js", SECRET), ["not-exported 1"]);
});

test("the root is found from the file, the working folder or the settings", async (t) => {
  const text = 'import "../lib/secret.js";';
  const fromModule = openEditor(t, { ...basics, "app/package.json": {} }, { cwd: "app" });
  assert.deepEqual(await fromModule.found("app/index.js", text), ["not-exported 1"]);

  const undeclared = { ...basics, "package.json": {}, "app/package.json": {} };
  assert.deepEqual(await openEditor(t, undeclared).found("app/index.js", 'import "lib";import "other";'), [
    "not-readable 1",
  ]);
  const set = openEditor(t, undeclared, { cwd: "app", config: { settings: { mortise: { root: ".." } } } });
  assert.deepEqual(await set.found("app/index.js", 'import "lib";import "other";'), ["not-readable 1"]);
});

test("without a project it is silent; with a broken one it says why, until that is mended", async (t) => {
  const editor = openEditor(t, { "package.json": {}, "app/index.js": "" });
  assert.deepEqual(await editor.lint("app/index.js", SECRET), []);
  editor.write(basics);
  assert.deepEqual(await editor.found("app/index.js", SECRET), ["not-exported 1"]);

  for (const file of ["mortise.config.json", "mortise.baseline.json"]) {
    editor.write({ [file]: "{ <<<" });
    const [{ message }, ...others] = await editor.lint("app/index.js", SECRET);
    assert.ok(message.startsWith("mortise can't check this file: ") && message.includes(file), message);
    assert.deepEqual(others, []);
    editor.remove(file);
    assert.deepEqual(await editor.found("app/index.js", SECRET), ["not-exported 1"]);
  }
});

test("the eslint command takes it from an ES module or a CommonJS configuration", (t) => {
  const configurations = {
    "eslint.config.mjs": 'import mortise from "mortise/eslint";\nexport default [mortise.configs.recommended];\n',
    "eslint.config.cjs": 'module.exports = [require("mortise/eslint").configs.recommended];\n',
  };
  for (const [file, text] of Object.entries(configurations)) {
    const project = createProject(t, {
      ...basics,
      [file]: text,
      "app/bad.js": SECRET,
      "node_modules/mortise": link(repository),
    });
    const { status, stdout, stderr } = project.node([join(repository, "node_modules/eslint/bin/eslint.js")]);
    assert.equal(status, 1, stderr);
    assert.match(stdout, /1:8 +error +\[not-exported\] app imports secret\.js, which lib does not export/);
  }
});

test("under another name, its rules go by that name", async (t) => {
  const project = createProject(t, { ...basics, "app/bad.js": SECRET });
  const rules = { "modules/errors": "warn" };
  const overrideConfig = defineConfig({ plugins: { modules: mortise }, extends: ["modules/recommended"], rules });
  const [{ messages }] = await new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig }).lintFiles(
    "app/bad.js",
  );
  assert.deepEqual(
    messages.map(({ ruleId, severity }) => [ruleId, severity]),
    [["modules/errors", 1]],
  );
});

test("a block that a processor takes out of a file is not checked, but the file itself is", async (t) => {
  const processor = { preprocess: (text) => [{ text, filename: "block.js" }, text], postprocess: (all) => all.flat() };
  const editor = openEditor(t, basics, { config: { files: ["app/index.js"], processor } });
  assert.deepEqual(await editor.found("app/index.js", 'import "other";'), ["not-readable 1"]);
});

test("its types fit ESLint's, though they import nothing of ESLint", (t) => {
  const project = createProject(t, {
    "node_modules/mortise": link(repository),
    "node_modules/eslint": link(join(repository, "node_modules/eslint")),
    "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, module: "nodenext", types: [] } },
    "eslint.config.mts": `import { defineConfig } from "eslint/config";
import mortise from "mortise/eslint";
export default defineConfig(mortise.configs.recommended, { plugins: { mortise }, extends: ["mortise/recommended"] });
// @ts-expect-error There is no such rule, which "any" would let pass.
mortise.rules.other;
`,
  });
  const { status, stdout } = project.node([join(repository, "node_modules/typescript/bin/tsc")]);
  assert.equal(status, 0, stdout);
});
