import assert from "node:assert/strict";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cli, createProject } from "../../support/project.js";
import { workspace } from "./workspace.js";

const outcomeOf = ({ status, stdout, stderr }) => ({ status, stdout, stderr });

test("the short way to a check reads its arguments as the full command does", (t) => {
  const project = workspace(t, { "app/a.ts": 'import "other";', "--verbose/b.ts": "import(a);" });
  for (const args of [
    ["--no-cache"],
    ["--format=json", "--verbose"],
    ["--format", "github", "--format", "sarif", "app"],
    ["--no-cache", "--", "--verbose"],
    ["--root", "nowhere"],
    ["--format", "yaml"],
    ["--cache"],
    ["--verbose=yes"],
  ]) {
    // An option before the command's name leads to the full command.
    const full = project.mortise("--root", ".", "check", ...args);
    assert.deepEqual(outcomeOf(project.mortise("check", ...args)), outcomeOf(full), args.join(" "));
  }
});

/** A project, with a temporary folder of its own that has the bytecode of one check. */
function withBytecode(t) {
  const project = workspace(t, { "app/a.ts": 'import "other";' });
  const store = createProject(t).root;
  const check = (env) =>
    outcomeOf(project.node([cli, "check", "--no-cache"], { env: { NODE_COMPILE_CACHE: store, ...env } }));
  const expected = check({ NODE_DISABLE_COMPILE_CACHE: "1" });
  assert.deepEqual([expected.status, readdirSync(store)], [1, []]);
  assert.deepEqual(check(), expected);
  const folder = join(
    store,
    readdirSync(store).find((name) => name.startsWith("mortise-")),
  );
  return { check, expected, folder, file: join(folder, readdirSync(folder)[0]) };
}

test("kept bytecode that is damaged is not run, and is replaced", (t) => {
  const { check, expected, file } = withBytecode(t);
  const sound = readFileSync(file);
  const reworded = Buffer.from(sound.toString("latin1").replace("it does not read", "it does not READ"), "latin1");
  assert.notDeepEqual(reworded, sound);
  for (const damaged of [reworded, sound.subarray(0, 5), sound.subarray(0, -9)]) {
    writeFileSync(file, damaged);
    assert.deepEqual(check(), expected);
    assert.notDeepEqual(readFileSync(file), damaged);
  }
  assert.deepEqual(check(), expected);
});

test("bytecode is not kept in a folder that others can write to", { skip: process.platform === "win32" }, (t) => {
  const { check, expected, folder, file } = withBytecode(t);
  rmSync(file);
  chmodSync(folder, 0o777);
  assert.deepEqual([check(), readdirSync(folder)], [expected, []]);
});
