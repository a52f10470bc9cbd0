import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import fc from "fast-check";
import { createProject } from "../../support/project.js";
import { checkCases, workspace } from "./workspace.js";

const FOLDERS = ["", "a/", "[b]/", "a/a/", "a/[b]/", "a/[b]/a/"];
const RULES = ["a", "a/", "/a", "a/*", "a/**", "\\[b]", "**/\\[b]/", "*/", "*", "*.ts", "x.ts", "/x.ts", "a/x.ts"];
RULES.push(
  "[a-z].ts",
  "[!a].t[s]",
  "a/**/x.t?",
  "[ab]/a/",
  "x.ts  ",
  "a/\r",
  "\\x.ts",
  "a/**/a",
  "**/a/a",
  "a*/",
  "[[:alpha:]]",
);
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
  const git = (...args) => execFileSync("git", args, { cwd: project.root, encoding: "utf8", timeout: 60_000 });
  git("init", "--quiet");
  const kept = git("ls-files", "--others", "--exclude-per-directory=.gitignore", "*.ts").trim().split("\n");
  assert.ok(kept.length > 200 && kept.length < 800);
  assert.deepEqual(
    project.check("--no-cache").diagnostics.map(({ file }) => file),
    kept.sort(),
  );
});

const UNREAD = 'import "other";';

test("a glob that the libraries can't take is refused at its place", (t) => {
  for (const [glob, reason] of [
    ["!", "is empty"],
    ["a".repeat(70_000), "limit of 4096 characters"],
    ["{1..100000}", "limit of 1000"],
    ["{a,b}".repeat(40), "limit of 1000"],
  ]) {
    const project = workspace(t, { "mortise.config.json": { layers: [{ name: "all", modules: ["*", glob] }] } });
    const { status, stderr } = project.mortise("check");
    assert.equal(status, 2);
    assert.match(stderr, new RegExp(`^error.invalid-project. mortise.config.json:7:9: the glob .*${reason}\n  hint: `));
  }
  assert.match(workspace(t).mortise("init", "").stderr, /^error\[usage\] the glob "" is empty/);
});

checkCases({
  "a glob may start with a slash, and name a router's folders": [
    {
      "mortise.config.json": {
        layers: [{ name: "all", modules: ["/", "*", "(group)/*"] }],
        ignore: ["/app/gen", "app/(shop)/**", "app/[id]/**", "app/@(x|y).ts"],
      },
      ...Object.fromEntries(["gen/a", "(shop)/a", "[id]/a", "x", "shop/a"].map((name) => [`app/${name}.ts`, UNREAD])),
      "(group)/inner/module-info.json": { name: "inner" },
    },
    "not-readable app/shop/a.ts",
  ],
  "a folder in tests stands for its files": [
    {
      "mortise.config.json": { tests: ["e2e", "src/*"] },
      "app/module-info.json": { name: "app", requires: ["lib", { module: "other", test: true }] },
      "app/e2e/deep/a.ts": UNREAD,
      "app/src/deep/a.ts": UNREAD,
    },
    "not-readable app/src/deep/a.ts",
  ],
  "a package.json with values of the wrong type": [
    {
      "odd/package.json": { name: { toString: 1 } },
      "app/package.json": { dependencies: { listed: { toString: 1 } } },
      "app/a.ts": 'import "listed";\nimport "unknown";',
    },
    "unresolved-import app/a.ts:2",
  ],
  "what only this clone ignores, unless a .gitignore takes it back": [
    {
      ".git/info/exclude": "# mine\n*.local.ts",
      "lib/.gitignore": "!a.local.ts",
      "app/a.local.ts": UNREAD,
      "lib/a.local.ts": UNREAD,
    },
    "not-readable lib/a.local.ts",
  ],
  "a submodule has its own rules": [
    { ".gitignore": "*.gen.ts", "app/.git": "gitdir: elsewhere", "app/a.gen.ts": UNREAD, "lib/a.gen.ts": UNREAD },
    "not-readable app/a.gen.ts",
  ],
});
