import assert from "node:assert/strict";
import { existsSync, readdirSync, statSync } from "node:fs";
import { test } from "node:test";
import { killAtRename } from "../../support/kill-at-rename.js";
import { cli, createProject } from "../../support/project.js";
import { esm, filesIn } from "./support.js";

const app = {
  "package.json": { name: "app", ...esm },
  "module-info.json": { main: "./src/main.ts" },
  "src/main.ts": "console.log(0);",
};

test("after a kill at any rename, the next link has the new image and all that a user had added", (t) => {
  const project = createProject(t, app);
  const linkIt = (...flags) => project.node([...flags, cli, "link", "app", "--out", "image"]);
  assert.equal(linkIt(...killAtRename(1)).signal, "SIGKILL");
  assert.equal(linkIt().status, 0);
  // node_modules holds the cache of compiled code.
  assert.deepEqual(readdirSync(project.root).sort(), [
    "image",
    "module-info.json",
    "node_modules",
    "package.json",
    "src",
  ]);
  const added = { "data/shop.db": "rows", "src/mine.txt": "mine" };
  project.write(Object.fromEntries(Object.entries(added).map(([path, text]) => [`image/${path}`, text])));
  const { ino } = statSync(project.path("image/data/shop.db"));
  const files = filesIn(project.path("image"));

  let count = 0;
  for (let wasKilled = true; wasKilled;) {
    project.write({ "src/main.ts": `console.log(${++count});` });
    wasKilled = linkIt(...killAtRename(count)).signal === "SIGKILL";
    // Half an image doesn't start.
    if (existsSync(project.path("image/main.mjs"))) assert.equal(project.read("image/data/shop.db"), "rows");
    // Now and then the recovery is killed too.
    if (count % 4 === 0) linkIt(...killAtRename(2));
    const { status, stderr } = linkIt();
    assert.equal(status, 0, `after a kill at rename ${count}: ${stderr}`);
    assert.deepEqual(filesIn(project.path("image")), files);
    assert.ok(!readdirSync(project.path("image")).some((name) => name.startsWith(".")));
    assert.ok(project.read("image/src/main.js").startsWith(`console.log(${count});`));
  }
  assert.ok(count > 10, `only ${count} renames were tried`);
  assert.equal(statSync(project.path("image/data/shop.db")).ino, ino);
  assert.equal(project.node(["image/main.mjs"]).stdout, `${count}\n`);
});
