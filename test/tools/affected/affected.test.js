import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { cli, createProject } from "../../support/project.js";

const module = (name, descriptor = {}, source = "export {};") => ({
  [`${name}/module-info.json`]: { name, ...descriptor },
  [`${name}/index.ts`]: source,
});

const shop = {
  "package.json": { private: true, workspaces: ["vendor/*"] },
  ...module("api", {}, "export const Rates = {};"),
  ...module(
    "fixed",
    { requires: ["api"], provides: [{ service: "api#Rates", with: "./index.ts#rates" }] },
    "export const rates = 1;",
  ),
  ...module("cart", { requires: ["api", { module: "kit", test: true }], uses: ["api#Rates"] }),
  ...module("web", { requires: ["cart"] }),
  ...module("kit"),
  ...module("tool", { requires: ["left"] }, 'import "../scripts/first.js";'),
  "scripts/first.js": 'import "./second.js";',
  "scripts/second.js": "",
  "vendor/left/package.json": { name: "left", dependencies: { right: "*" } },
  "vendor/right/package.json": { name: "right" },
  "kit/tsconfig.json": { extends: "../settings/strict.json" },
  "settings/strict.json": {},
  "README.md": "",
};
const ALL = "api cart fixed kit tool web";

function affected(project, ...args) {
  const { status, stdout, stderr } = project.mortise("affected", ...args);
  assert.equal(status, 0, stderr);
  return stdout.split("\n").join(" ").trim();
}

function git(cwd, ...args) {
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  execFileSync("git", [...settings.flatMap((each) => ["-c", each]), ...args], { cwd, stdio: "pipe", timeout: 60_000 });
}

function commit({ root }) {
  git(root, "add", "--all");
  git(root, "commit", "--message", "change");
}

function repository(t, files) {
  const project = createProject(t, files);
  git(project.root, "init", "--initial-branch", "main");
  commit(project);
  return project;
}

test("a change travels by requirements, services, and imports of what is in no module", (t) => {
  const project = createProject(t, shop);
  const expected = {
    "api/index.ts": "api cart fixed web",
    "fixed/index.ts": "cart fixed web",
    // Only the tests of cart depend on it, and web doesn't depend on those.
    kit: "cart kit",
    "settings/strict.json": "cart kit",
    "scripts/second.js": "tool",
    "vendor/right/index.js": "tool",
    "README.md": "",
    "pnpm-lock.yaml": ALL,
    "tsconfig.base.json": ALL,
    "mortise.config.json": ALL,
  };
  for (const [file, names] of Object.entries(expected)) assert.equal(affected(project, file), names, file);
  assert.equal(project.node([cli, "affected", "index.ts"], { cwd: project.path("web") }).stdout, "web\n");
});

test("JSON says why, and a disabled provider reaches nobody", (t) => {
  const project = createProject(t, shop);
  assert.deepEqual(JSON.parse(project.mortise("affected", "fixed/index.ts", "--format", "json").stdout), {
    modules: [
      { name: "cart", folder: "cart", reason: "uses api#Rates of fixed" },
      { name: "fixed", folder: "fixed", reason: "fixed/index.ts has changed" },
      { name: "web", folder: "web", reason: "requires cart" },
    ],
  });
  project.write({ "mortise.config.json": { services: { "api#Rates": { disable: ["fixed"] } } } });
  assert.equal(affected(project, "fixed/index.ts"), "fixed");
});

test("--since counts this branch's commits and edits, with both ends of a rename", (t) => {
  const project = repository(t, { ...shop, "web/größe.ts": "export const size = 1;" });
  git(project.root, "branch", "topic");
  project.write({ "api/index.ts": "export const Rates = { later: true };" });
  commit(project);
  git(project.root, "checkout", "topic");
  assert.equal(affected(project, "--since", "main"), "");

  git(project.root, "mv", "web/größe.ts", "tool/größe.ts");
  commit(project);
  project.write({ "kit/new.ts": "" });
  assert.equal(affected(project, "--since", "main"), "cart kit tool web");
  assert.equal(affected(project), "cart kit");
});

test("what is deleted reaches those that depended on it, in a project below the repository's top", (t) => {
  const project = repository(t, Object.fromEntries(Object.entries(shop).map(([file, text]) => [`shop/${file}`, text])));
  const after = (removed) => {
    project.remove(`shop/${removed}`);
    const names = affected(project, "--root", "shop", "--since", "HEAD");
    git(project.root, "checkout", ".");
    return names;
  };
  assert.equal(after("fixed"), "cart web");
  assert.equal(after("kit"), "cart");
  assert.equal(after("scripts/second.js"), "tool");
});

test("an unknown ref, a shallow clone, no repository and an invalid descriptor are errors", (t) => {
  const failure = (project, ...args) => {
    const { status, stdout, stderr } = project.mortise("affected", ...args);
    assert.equal(stdout, "");
    return `${status} ${stderr}`;
  };
  const project = repository(t, shop);
  assert.match(
    failure(project, "--since=--output=x"),
    /^2 error\[usage\] git knows no commit "--output=x"\n {2}hint: /,
  );

  project.write({ "web/index.ts": "" });
  commit(project);
  const clone = createProject(t);
  assert.match(failure(clone, "--since", "main"), /^2 error\[usage\] git can't tell what has changed in /);
  git(clone.root, "clone", "--depth", "1", pathToFileURL(project.root).href, ".");
  assert.match(failure(clone, "--since", "HEAD~1"), /in this shallow clone\n {2}hint: .*fetch-depth: 0\n$/);

  project.write({ "web/module-info.json": "{" });
  assert.match(failure(project, "api"), /^1 error\[invalid-descriptor\]/);
});
