import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { repository } from "../support/project.js";

for (const report of ["index.api.md", "eslint.api.md"]) {
  test(`the public API is as ${report} records it, and has no any`, () => {
    const [built, recorded] = ["node_modules/.cache/api", "api"].map((folder) =>
      readFileSync(join(repository, folder, report), "utf8"),
    );
    assert.equal(built, recorded, "if the change is meant, run `npm run api`");
    assert.doesNotMatch(built, /\bany\b/);
  });
}
