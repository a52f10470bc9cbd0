// A Nest and TypeORM application, whose wiring, columns and validation all rest on decorator metadata.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, repository } from "../../support/project.js";
import { linesOf } from "../runtime/support.js";

test("it prints what its tsc build prints: from source, from the cache and as an image", (t) => {
  const project = createProject(t, {});
  cpSync(join(repository, "test/fixtures/nest-shop"), project.root, { recursive: true });
  cpSync(join(repository, "test/peers/nest/node_modules"), project.path("node_modules"), { recursive: true });

  const fromSource = [1, 2].map(() => linesOf(project.mortise("run", "shop")));
  const elsewhere = createProject(t, {});
  const linked = project.mortise("link", "shop", "--out", elsewhere.path("image"));
  assert.equal(linked.status, 0, linked.stdout + linked.stderr);

  assert.equal(project.node(["node_modules/typescript/bin/tsc"]).stdout, "");
  const built = linesOf(project.node(["dist/main.js"]));
  assert.match(built.join("\n"), /^201 .*\n400 .*\n.*"idType":"number".*\n{"high":true}\ndestroyed$/);
  assert.deepEqual(fromSource, [built, built]);

  // The image must need nothing of the project.
  project.remove("node_modules");
  assert.deepEqual(linesOf(elsewhere.node(["image/main.mjs"])), built);
});
