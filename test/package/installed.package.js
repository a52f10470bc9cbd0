// Installs mortise as users do, outside the checkout. It needs the npm registry, so `npm test` leaves it out.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { blocksOf, pages } from "../support/manual.js";
import { createProject, repository } from "../support/project.js";

// npm hands its settings to scripts, and they would point the inner npm at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_TEST|FORCE_COLOR)/.test(name),
  ),
);
Object.assign(env, { npm_config_update_notifier: "false", npm_config_audit: "false", npm_config_fund: "false" });
Object.assign(env, { NEXT_TELEMETRY_DISABLED: "1", TURBO_TELEMETRY_DISABLED: "1", DO_NOT_TRACK: "1" });
const shell = (project, command) =>
  spawnSync(command, { cwd: project.root, shell: true, encoding: "utf8", env, timeout: 600_000 });

function succeed(project, command) {
  const { status, stdout, stderr } = shell(project, command);
  assert.equal(status, 0, `${command}\n${stdout}${stderr}`);
  return stdout;
}

const TUTORIAL = "docs/getting-started.md";
const store = createProject({ after });
let tarball;
before(() => {
  const flags = ["--loglevel=error", "--pack-destination", store.root];
  execFileSync("npm", ["pack", ...flags], { cwd: repository, timeout: 600_000 });
  tarball = `"${store.root}"/mortise-*.tgz`;
});

/** In an empty folder, writes the files that a page shows and runs its commands, installing from `source`. */
function follow(t, page, source) {
  const parent = createProject(t, { "greeter/.keep": "" });
  const project = { root: parent.path("greeter") };
  for (const { language, file, text } of blocksOf(page)) {
    if (file) parent.write({ [`greeter/${file}`]: text });
    if (language === "sh") succeed(project, `set -e\n${text.replace(/\S+\/mortise-[\d.]+\.tgz/, () => source)}`);
    for (const [, command, shown] of language === "console" ? text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm) : []) {
      if (shown === "…\n") succeed(project, command);
      else assert.equal(shell(project, `${command} 2>&1`).stdout, shown);
    }
  }
  return { ...project, write: (file, text) => parent.write({ [`greeter/${file}`]: text }) };
}

function assertTypesResolve(project) {
  project.write(
    "wrong.ts",
    'import { moduleOf } from "mortise";\nimport { Greeter } from "api";\n(await moduleOf(import.meta).load(Greeter).one()).greet(1);',
  );
  const { stdout } = shell(project, `node "${join(repository, "node_modules/typescript/bin/tsc")}"`);
  assert.match(stdout, /^wrong\.ts\(3,\d+\): error TS2345: [^\n]*\n$/);
}

test("from the tarball, the tutorial works, the types resolve and CommonJS can require it", (t) => {
  const project = follow(t, TUTORIAL, tarball);
  assertTypesResolve(project);
  project.write("old.cjs", 'console.log(typeof require("mortise").boot, typeof require("mortise/eslint").configs);');
  assert.equal(succeed(project, "node old.cjs"), "function object\n");
  assert.equal(succeed(project, "node --import mortise/register app/main.ts"), "Hello, world!\n");
  assert.ok(existsSync(join(project.root, "node_modules/mortise/schema/module-info.schema.json")));
});

test(
  "from a git URL, the tutorial works and the types resolve",
  { skip: !existsSync(join(repository, ".git")) },
  (t) => {
    assertTypesResolve(follow(t, TUTORIAL, `"git+${pathToFileURL(repository)}"`));
  },
);

for (const page of [...pages.keys()].filter((each) => each.startsWith("docs/guides/"))) {
  test(`the commands of ${page} print what it shows`, (t) => {
    assert.ok(blocksOf(page).some(({ language }) => language === "console"));
    follow(t, page, tarball);
  });
}

test("the sample is checked, run, shown and linked by the installed package", (t) => {
  const project = createProject(t, { "package.json": { private: true } });
  cpSync(join(repository, "packages"), project.root, {
    recursive: true,
    filter: (path) => !path.endsWith("node_modules"),
  });
  succeed(project, `npm install ${tarball} zod`);
  assert.match(succeed(project, "npx mortise check"), /^No problems/);
  const receipts = succeed(project, "npx mortise run @shop/app");
  assert.match(receipts, /paid by gift card/);
  assert.match(succeed(project, "npx mortise describe @shop/card"), /@shop\/api#Gateway/);
  assert.match(succeed(project, "npx mortise why @shop/app @shop/card"), /@shop\/checkout/);
  assert.match(succeed(project, "npx mortise graph --format html"), /^<!doctype html>/i);

  const elsewhere = createProject(t);
  succeed(project, `npx mortise link @shop/app --out "${elsewhere.path("image")}"`);
  project.remove("");
  assert.equal(succeed(elsewhere, "node image/main.mjs"), receipts);
});
