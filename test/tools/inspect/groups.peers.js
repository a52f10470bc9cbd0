// Tags, constraints and groups in describe, why and graph.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { jsonOf, outputOf, tagged, workspaceOfFamilies } from "./fixtures.js";

const idsOf = (parts) => parts.map(({ id }) => id);
const edgesOf = ({ edges }) => edges.map(({ from, to, count }) => `${from} ${count} ${to}`).sort();

test("describe shows tags, constraints, deprecation and whether a module is open", (t) => {
  const project = createProject(t, tagged);
  assert.equal(
    outputOf(project, "describe", "cart").split("\n\nrequires")[0],
    `cart
  name        cart
  version     (none)
  layer       main
  descriptor  features/cart/module-info.json
  exports     closed
  tags        feature, scope:shop  (feature from mortise.config.json)
  deprecated  use basket
  builtins    all  (default)

constraints
  constraints[0], on tag:feature
    may not import tag:feature, node:fs
    except for test files
    reason: Features meet only in the app.
  constraints[1], on tag:scope:*
    may import only same:scope, tag:scope:shared`,
  );
  const list = outputOf(project, "describe");
  assert.match(list, /^utils .* open +scope:shared$/m);
  assert.match(list, /^4 closed, 2 open$/m);
});

test("commands take selectors", (t) => {
  const project = createProject(t, tagged);
  assert.deepEqual(idsOf(jsonOf(project, "describe", "./features/*", "!tag:scope:admin", "ui").modules).sort(), [
    "cart",
    "pay",
    "ui",
  ]);
  assert.deepEqual(jsonOf(project, "graph", "--focus", "tag:scope:shared", "--depth", "0").focus.sort(), [
    "ui",
    "utils",
  ]);
  assert.equal(jsonOf(project, "why", "app", "tag:scope:shared").chain.at(-1).to, "ui");
  const { status, stderr } = project.mortise("describe", "tag:featur");
  assert.deepEqual(
    [status, stderr.replace(/^note: .*\n/, "")],
    [2, 'error[module-not-found] "tag:featur" matches no module\n  hint: did you mean "tag:feature"?\n'],
  );
});

test("why says when and why one module may not import another, or a builtin", (t) => {
  const project = createProject(t, tagged);
  assert.equal(
    outputOf(project, "why", "cart", "users"),
    `cart does not depend on users: no chain of requirements or services leads there.

cart may not import users:
  it is forbidden by constraints[0] in mortise.config.json (tag:feature may not import tag:feature): Features meet only in the app.
    except for test files
  it is forbidden by constraints[1] in mortise.config.json (tag:scope:* may import only same:scope, tag:scope:shared)
`,
  );
  const refusalsOf = (...names) =>
    jsonOf(project, "why", ...names).refusals?.map(({ code, constraint }) => [code, constraint]);
  assert.deepEqual(refusalsOf("pay", "cart"), [["forbidden", 0]]);
  assert.deepEqual(refusalsOf("pay", "node:fs/promises"), [["forbidden", 0]]);
  assert.equal(refusalsOf("cart", "utils"), undefined);
});

test("graph groups by tag or folder, with counted edges that keep their faults", (t) => {
  const project = createProject(t, tagged);
  const byScope = jsonOf(project, "graph", "--group", "tag:scope");
  assert.deepEqual(byScope.nodes.map(({ name, members }) => `${name}: ${members.toSorted()}`).sort(), [
    "(no scope): app",
    "scope:admin: users",
    "scope:shared: ui,utils",
    "scope:shop: cart,pay",
  ]);
  assert.deepEqual(edgesOf(jsonOf(project, "graph", "--group", "folder")), [
    "[./*] 3 [features/*]",
    "[features/*] 4 [shared/*]",
  ]);
  assert.match(outputOf(project, "graph", "--group", "tag:scope"), /--x\|"1<br>forbidden"\|/);
  for (const [by, hint] of [
    ["folders", "folder"],
    ["tag:scop", "tag:scope"],
  ]) {
    const { status, stderr } = project.mortise("graph", "--group", by);
    assert.deepEqual([status, stderr.includes(`did you mean "${hint}"?`)], [2, true], stderr);
  }
});

test("a crowded folder is split by how its names start, and the rest by which side of them it is on", (t) => {
  assert.deepEqual(edgesOf(jsonOf(createProject(t, workspaceOfFamilies()), "graph", "--group", "folder")), [
    "[packages/* (others)] 2 [packages/plugin-*]",
    "[packages/helper-*] 6 [packages/* (base)]",
    "[packages/plugin-*] 30 [packages/helper-*]",
  ]);
});
