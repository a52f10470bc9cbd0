import assert from "node:assert/strict";
import { test } from "node:test";
import { basics, openEditor, SECRET } from "./support.js";

async function withBaseline(t, files = { "app/m.js": SECRET }) {
  const editor = openEditor(t, { ...basics, ...files });
  assert.notDeepEqual(await editor.agreed(), []);
  assert.equal(editor.mortise("check", "--update-baseline").status, 0);
  assert.deepEqual(await editor.agreed(), []);
  return editor;
}

test("one more violation of a known kind is reported, in the same file or another", async (t) => {
  const editor = await withBaseline(t);
  assert.deepEqual(await editor.found("app/m.js", `\n${SECRET}${SECRET}`), ["not-exported 3"]);
  assert.deepEqual(await editor.found("app/a.js", SECRET), ["not-exported 1"]);
  editor.write({ "app/a.js": SECRET });
  assert.deepEqual(await editor.agreed(), ["not-exported app/a.js:1"]);
});

test("a renamed file keeps its entry, which covers no second file", async (t) => {
  const editor = await withBaseline(t);
  editor.remove("app/m.js");
  editor.write({ "app/renamed.js": SECRET });
  assert.deepEqual(await editor.agreed(), []);
  editor.write({ "app/z.js": SECRET });
  assert.deepEqual(await editor.agreed(), ["not-exported app/z.js:1"]);
});

test("an import that moves to another file is accepted once it has left the first", async (t) => {
  const editor = await withBaseline(t);
  assert.deepEqual(await editor.found("app/index.js", SECRET), ["not-exported 1"]);
  editor.write({ "app/m.js": "export {};\n" });
  assert.deepEqual(await editor.found("app/index.js", SECRET), []);
});

test("an entry follows its target's rename, and serves files in no module", async (t) => {
  const editor = await withBaseline(t, { "app/m.js": SECRET, "tool.js": 'import "./lib/secret.js";\n' });
  editor.remove("lib/secret.js");
  editor.remove("tool.js");
  editor.write({
    "lib/hidden.js": "",
    "app/m.js": 'import "../lib/hidden.js";\n',
    "script.js": 'import "./lib/hidden.js";\n',
  });
  assert.deepEqual(await editor.agreed(), []);
  editor.remove("mortise.baseline.json");
  assert.equal((await editor.agreed()).length, 2);
});
