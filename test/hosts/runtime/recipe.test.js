// The recipe in the manual, run as it stands there on a copy of the sample.
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, repository } from "../../support/project.js";
import { installed } from "./support.js";

const [, file, recipe] = /```js\n\/\/ (\S+)\n([^]*?)```/.exec(
  readFileSync(join(repository, "docs/guides/tests.md"), "utf8"),
);

function shopWith(t, source) {
  const project = createProject(t, installed("zod", "vitest", "oxc-parser", "oxc-transform"));
  cpSync(join(repository, "packages"), project.root, { recursive: true });
  // A real copy: Vitest would take a linked package for the project's own source.
  for (const part of ["dist", "package.json"]) {
    cpSync(join(repository, part), project.path(`node_modules/mortise/${part}`), { recursive: true });
  }
  // Twice, to show that a second test can boot again.
  const again = source.slice(source.indexOf("test(")).replace("`paid ", "`sent ").replace('"paid ', '"sent ');
  project.write({ [file]: source + again, "tsconfig.json": {}, "card/src/gift-cards.ts": "throw new Error();" });
  return project;
}

test("under node:test", (t) => {
  const { status, stdout } = shopWith(t, recipe).node(["--test", "--test-reporter=tap", file]);
  assert.equal(status, 0, stdout);
  assert.match(stdout, /^# pass 2$/m);
});

test("under Vitest", (t) => {
  const project = shopWith(t, recipe.replace('"node:test"', '"vitest"'));
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--no-color", "--testTimeout=0"];
  const { status, stdout, stderr } = project.node(vitest);
  assert.equal(status, 0, stdout + stderr);
  assert.match(stdout, /Tests +2 passed/);
});
