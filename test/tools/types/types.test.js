import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, repository } from "../../support/project.js";
import { assertFindsTypeFaults } from "./cases.js";

test("providers that don't fit and exports that leak are found, with no workspaces or paths", (t) =>
  assertFindsTypeFaults(t, join(repository, "node_modules/typescript")));

test("without TypeScript it says what to install", (t) => {
  const project = createProject(t, { "a/module-info.json": { name: "a" }, "a/index.ts": "export {};" });
  const { status, stderr } = project.mortise("check", "--types");
  assert.match(
    stderr,
    /needs TypeScript 5 or later, and the project has none installed[^]*npm install --save-dev typescript/,
  );
  assert.equal(status, 2);
});
