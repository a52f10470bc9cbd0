import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import fc from "fast-check";
import { createProject } from "../support/project.js";
import { checkCases } from "./workspace.js";

const FOLDERS = ["", "a/", "[b]/", "a/a/", "a/[b]/", "a/[b]/a/"];
const RULES = ["a", "a/", "/a", "a/*", "a/**", "\\[b]", "**/\\[b]/", "*/", "*", "*.ts", "x.ts", "/x.ts", "a/x.ts"];
const rule = fc.tuple(fc.constantFrom("", "!"), fc.constantFrom(...RULES)).map((parts) => parts.join(""));
const ignoreFiles = fc.tuple(...FOLDERS.map(() => fc.array(rule, { maxLength: 2 })));

test("the files that are checked are those that git doesn't ignore", (t) => {
  const files = fc.sample(ignoreFiles, { seed: 3, numRuns: 150 }).flatMap((rules, tree) =>
    FOLDERS.flatMap((folder, index) => [
      [`t${tree}/${folder}.gitignore`, rules[index].join("\n")],
      [`t${tree}/${folder}x.ts`, 'import "./gone.js";'],
    ]),
  );
  const project = createProject(t, { "module-info.json": { name: "all" }, ...Object.fromEntries(files) });
  const git = (...args) => execFileSync("git", args, { cwd: project.root, encoding: "utf8" });
  git("init", "--quiet");
  const kept = git("ls-files", "--others", "--exclude-per-directory=.gitignore", "*.ts").trim().split("\n");
  assert.ok(kept.length > 200 && kept.length < 800);
  assert.deepEqual(
    project.check("--no-cache").diagnostics.map(({ file }) => file),
    kept.sort(),
  );
});

const UNREAD = 'import "other";';

checkCases({
  "a submodule has its own rules": [
    { ".gitignore": "*.gen.ts", "app/.git": "gitdir: elsewhere", "app/a.gen.ts": UNREAD, "lib/a.gen.ts": UNREAD },
    "not-readable app/a.gen.ts",
  ],
});
