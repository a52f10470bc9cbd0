// What was released keeps working: programs written against it, and the files that it wrote and accepted.
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cli, createProject, link, repository } from "../support/project.js";
import { exact, loose, use } from "./uses.js";

const fixtures = join(repository, "test/fixtures/released");
const recorded = JSON.parse(readFileSync(join(fixtures, "recorded.json"), "utf8"));

function copyOf(t, fixture) {
  const project = createProject(t, { "node_modules/mortise": link(repository) });
  cpSync(join(fixtures, fixture), project.root, { recursive: true });
  return project;
}

/** `actual` without the keys that `expected` doesn't have. */
function narrowed(actual, expected) {
  if (typeof actual !== "object" || !actual || typeof expected !== "object" || !expected) return actual;
  if (Array.isArray(actual)) return actual.map((item, index) => narrowed(item, expected[index]));
  return Object.fromEntries(Object.keys(expected).map((key) => [key, narrowed(actual[key], expected[key])]));
}

test("each export, command and flag answers as it did, on the released formats", async (t) => {
  const project = copyOf(t, "project");
  for (const line of [...exact, ...loose]) {
    await t.test(line, () => {
      const result = use(project, cli, line);
      assert.deepEqual(narrowed(result, recorded[line]), recorded[line], result.status ? result.stderr : undefined);
    });
  }
});

test("a released baseline is what an update writes, and a watch accepts it", async (t) => {
  const project = copyOf(t, "project");
  const released = project.read("mortise.baseline.json");
  assert.equal(project.mortise("check", "--update-baseline").status, 0);
  assert.equal(project.read("mortise.baseline.json"), released);
  const [report] = await project.start([cli, "check", "--watch"]).stdout.take(1).toArray();
  assert.match(String(report), /^No problems .* in the baseline\)/);
});

test("a released image's graph runs on this runtime, with the plugin that its user added", (t) => {
  const { status, stdout, stderr } = copyOf(t, "image").node(["main.mjs", "one"]);
  assert.deepEqual({ status, output: stdout }, recorded.image, stderr);
});

test("linking over a released image keeps what its user added, and refuses to overwrite a change", (t) => {
  const project = copyOf(t, "project");
  cpSync(join(fixtures, "image"), project.path("image"), { recursive: true });
  const original = project.read("image/conf/english/formal.txt");
  project.write({ "image/conf/english/formal.txt": "Esteemed" });
  const refused = project.mortise("link", "app", "--out", "image");
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /conf\/english\/formal\.txt/);

  project.write({ "image/conf/english/formal.txt": original });
  const linked = project.mortise("link", "app", "--out", "image");
  assert.equal(linked.status, 0, linked.stderr);
  const { status, stdout } = project.node(["image/main.mjs", "one"]);
  assert.deepEqual({ status, output: stdout }, recorded.image);
});
