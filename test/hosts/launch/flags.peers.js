import assert from "node:assert/strict";
import { once } from "node:events";
import { renameSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { cli, createProject } from "../../support/project.js";
import { linesOf } from "../runtime/support.js";
import { createApp } from "./support.js";

test("--no-addons and --conditions decide which providers are bound", (t) => {
  const provider = (id, when) => ({ service: "app#Store", id, with: "./store.js", when });
  const project = createApp(
    t,
    `import { defineService, moduleOf } from "mortise";
console.log(moduleOf(import.meta).load(defineService("app#Store")).providers().map(({ id }) => id).sort().join());`,
    {
      "app/module-info.json": {
        name: "app",
        main: "./main.js",
        uses: ["app#Store"],
        provides: [provider("disk", ["node"]), provider("native", ["node-addons"]), provider("web", ["browser"])],
      },
      "app/store.js": "export default {};",
    },
  );
  assert.deepEqual(linesOf(project.mortise("run", "app")), ["disk,native"]);
  assert.deepEqual(linesOf(project.node(["--no-addons", "-C", "browser", cli, "run", "app"])), ["disk,web"]);
  assert.equal(project.mortise("link", "app", "--out", "image").status, 0);
  assert.deepEqual(linesOf(project.node(["image/main.mjs"])), ["disk,native"]);
});

test("--watch restarts for code, descriptors and env files, and not for what the program writes", async (t) => {
  const project = createApp(
    t,
    `import { appendFileSync } from "node:fs";
import { moduleOf } from "mortise";
import { word } from "./word.cjs";
console.log("up", word, process.env.MODE, moduleOf(import.meta).properties.size ?? 0);
const timer = setInterval(() => appendFileSync("app/data.json", "1"), 20);
// In case the test dies before it has ended the watcher.
setTimeout(() => clearInterval(timer), 60_000);`,
    {
      "app/module-info.json": { name: "app", main: "./main.js", activator: "./activator.js" },
      "app/activator.js": 'export function start() {}\nexport async function stop() { console.log("down"); }',
      "app/word.cjs": 'exports.word = require("./word.json");',
      "app/word.json": '"one"',
      ".env": "MODE=first",
    },
  );
  const child = project.start([cli, "run", "app", "--watch", "--env-file", ".env"]);
  const closed = once(child, "close");
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) child[name].on("data", (chunk) => (output[name] += chunk));
  async function until(stream, text) {
    for (let turns = 0; !output[stream].includes(text); turns++) {
      assert.ok(turns < 2500, `no "${text}" in ${JSON.stringify(output)}`);
      await sleep(20);
    }
  }
  const descriptor = { name: "app", main: "./main.js", activator: "./activator.js", properties: { size: 2 } };

  try {
    await until("stdout", "up one first 0");
    project.write({ "app/unused.js": "" });
    await sleep(300);
    project.write({ "app/word.json": '"two"' });
    await until("stdout", "up two first 0");
    project.write({ ".env": "MODE=second" });
    await until("stdout", "up two second 0");
    project.write({ "app/module-info.json": { ...descriptor, requires: ["late"] } });
    await until("stderr", "the program has failed (status 1), waiting for changes");
    const elsewhere = createProject(t, { "late/module-info.json": { name: "late" } });
    renameSync(elsewhere.path("late"), project.path("late"));
    await until("stdout", "up two second 2");
  } finally {
    child.kill("SIGTERM");
  }
  assert.deepEqual(await closed, [143, null]);
  assert.equal(
    output.stdout.replaceAll("\n", ";"),
    "up one first 0;down;up two first 0;down;up two second 0;down;up two second 2;down;",
  );
  assert.deepEqual(
    Array.from(output.stderr.matchAll(/^mortise: (.*) has changed, restarting$/gm), ([, file]) => file),
    ["app/word.json", ".env", "app/module-info.json", "late"],
  );
});
