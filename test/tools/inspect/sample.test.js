import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, repository } from "../../support/project.js";
import { jsonOf } from "./fixtures.js";

test("describe, why and graph agree on the sample", (t) => {
  const elsewhere = createProject(t);
  const ask = (...args) => jsonOf(elsewhere, ...args, "--root", join(repository, "packages"));
  const { nodes, edges } = ask("graph");
  const idsOf = (modules) => modules.map(({ id }) => id);
  assert.deepEqual(idsOf(nodes), idsOf(ask("describe").modules));

  const { from, to, service } = edges.find(({ kind }) => kind === "service");
  const [step] = ask("why", from, to).chain;
  assert.deepEqual([step.service, step.imports.length > 0], [service, true]);
  const { providers } = ask("describe", from).modules[0].uses.find((use) => use.service === service);
  assert.deepEqual(ask("why", from, service).bindings[0].providers, providers);
  assert.ok(providers.some(({ module, status }) => module === to && status === "bound"));
});
