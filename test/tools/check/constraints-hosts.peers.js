import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { openEditor } from "../eslint/support.js";
import { linkAndMove } from "../link/support.js";

const module = (folder, descriptor = {}, source = "export {};") => ({
  [`${folder}/module-info.json`]: { name: folder.split("/").at(-1), ...descriptor },
  [`${folder}/index.ts`]: source,
});

test("a constraint holds alike in ESLint, a running program, its plugins and its image", async (t) => {
  const TRY =
    'console.log(await import("./reach.js").catch(({ code, message }) => `${code} ${message.split("\\n")[0]}`));';
  const reaching = (folder, descriptor, source) => ({
    ...module(folder, { requires: ["money"], ...descriptor }, source),
    // Computed, so that link has nothing to refuse.
    [`${folder}/reach.ts`]: 'await import(["mon", "ey"].join(""));',
  });
  const plugin = (folder) => reaching(folder, { activator: "./index.ts" }, `export async function start() { ${TRY} }`);
  const editor = openEditor(t, {
    "package.json": { type: "module" },
    "mortise.config.json": {
      layers: [
        { name: "host", modules: ["host/*"] },
        { name: "near", plugins: "near" },
        { name: "far", plugins: "far", isolation: "worker" },
      ],
      tags: { outer: ["./host/app", "./near/*", "./far/*"], inner: ["./host/money"] },
      constraints: [{ from: "tag:outer", deny: ["tag:inner"], reason: "ask the bank" }],
    },
    ...module("host/money"),
    ...reaching("host/app", { main: "./index.ts" }, TRY),
    ...plugin("near/one"),
    ...plugin("far/two"),
  });
  const refusal = (name) =>
    `${name} imports money, which is forbidden by constraints[0] in mortise.config.json (tag:outer may not import tag:inner): ask the bank`;
  const [{ message }] = await editor.lint("host/app/index.ts", 'import "money";');
  assert.ok(message.includes(refusal("app")), message);

  const expected = ["app", "one", "two"].map((name) => `forbidden ${refusal(name)}`);
  const linesOf = ({ stdout, stderr }) => (stdout + stderr).trim().split("\n").sort();
  assert.deepEqual(linesOf(editor.mortise("run", "app")), expected);
  assert.deepEqual(linesOf(linkAndMove(t, editor, "app").run()), expected);
});

test("two plugins may form a loop that a static requirement closes", (t) => {
  const plugin = (name, requires, source) =>
    module(
      `plugins/${name}`,
      { requires, activator: "./index.ts" },
      `${source}\nexport const start = () => console.log("${name}");`,
    );
  const project = createProject(t, {
    "package.json": { type: "module" },
    "mortise.config.json": {
      layers: [
        { name: "host", modules: ["app"] },
        { name: "plugins", plugins: "plugins" },
      ],
      cycles: { except: ["static"] },
    },
    ...module("app", { main: "./index.ts" }),
    ...plugin("a", ["b"], 'import "b";'),
    ...plugin("b", [{ module: "a", static: true }], 'import type {} from "a";'),
  });
  assert.deepEqual(project.check().found, []);
  assert.equal(project.mortise("run", "app").stdout, "b\na\n");
});
