import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { contentsOf, esm, linkAndCompare } from "./support.js";

const hasAddon = (folder) => [...contentsOf(folder).keys()].some((file) => file.endsWith(".node"));

test("an image of five small modules is under 3 MB, has no addon, and needs no parser to require an ES module", (t) => {
  const names = ["a", "b", "c", "d"];
  const project = createProject(t, {
    "package.json": esm,
    "app/module-info.json": { name: "app", main: "./main.cts", requires: names },
    "app/main.cts": 'console.log(require("./words.ts").words.join());',
    "app/words.ts": `${names.map((name) => `import { ${name} } from "${name}";`).join("\n")}\nexport const words = [${names}];`,
    ...Object.fromEntries(
      names.flatMap((name) => [
        [`${name}/module-info.json`, { name }],
        [`${name}/index.ts`, `export const ${name}: string = "${name}";`],
      ]),
    ),
  });
  const image = linkAndCompare(t, project, "app");
  assert.deepEqual(image.lines, ["a,b,c,d"]);
  const bytes = [...contentsOf(image.folder).values()].reduce((sum, { length }) => sum + length, 0);
  assert.ok(bytes < 3e6, `${bytes} bytes`);
  assert.equal(hasAddon(image.folder), false);
});

test("tags and constraints hold in an image", (t) => {
  const project = createProject(t, {
    "package.json": esm,
    "mortise.config.json": {
      tags: { pure: ["./src/core/*"] },
      constraints: [
        { from: "tag:pure", deny: ["node:fs"] },
        { from: "tag:shell", deny: ["node:os"] },
      ],
    },
    "src/app/module-info.json": { name: "app", main: "./main.js", requires: ["sums"], tags: ["shell"] },
    "src/app/main.js": `import { attempt } from "sums";
const own = (name) => import(name).then(() => "allowed", (error) => error.code);
console.log(await attempt("node:fs"), await attempt("node:os"), await own("node:fs"), await own("node:os"));`,
    "src/core/sums/module-info.json": { name: "sums" },
    "src/core/sums/index.js":
      'export const attempt = (name) => import(name).then(() => "allowed", (error) => error.code);',
  });
  assert.deepEqual(linkAndCompare(t, project, "app").lines, ["forbidden allowed allowed forbidden"]);
});
