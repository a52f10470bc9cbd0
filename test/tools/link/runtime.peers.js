import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { esm, linkAndCompare, linkAndMove } from "./support.js";

test("--compilers serves a program that hides its opening of a layer", (t) => {
  const project = createProject(t, {
    "package.json": esm,
    "app/module-info.json": { name: "app", main: "./main.js" },
    "app/main.js": `import { moduleOf } from "mortise";
await moduleOf(import.meta).layer[process.argv[2]]({ modules: [process.argv[3]] });`,
  });
  const late = {
    "late/module-info.json": { name: "late", activator: "./activator.ts" },
    "late/activator.ts": 'export function start(): void { console.log("late"); }',
  };
  assert.match(project.mortise("link", "app", "--out", "small").stdout, / the runtime\n/);
  project.write(Object.fromEntries(Object.entries(late).map(([path, content]) => [`small/${path}`, content])));
  assert.match(project.node(["small/main.mjs", "open", "late"]).stderr, /link it again with --compilers/);

  const image = linkAndMove(t, project, "app", "--compilers");
  image.write(late);
  assert.equal(image.run("open", "late").stdout, "late\n");
});

test("a thread's script in no module comes along, also by the name that it would have once built", (t) => {
  const project = createProject(t, {
    "package.json": esm,
    "app/module-info.json": { name: "app", main: "./main.ts" },
    "app/main.ts":
      'import { Worker } from "node:worker_threads";\nnew Worker(new URL("../jobs/job.js", import.meta.url));',
    "jobs/job.ts": 'console.log("job" as string);',
  });
  assert.deepEqual(linkAndCompare(t, project, "app").lines, ["job"]);
});
