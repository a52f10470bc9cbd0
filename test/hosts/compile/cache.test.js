import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { createProject } from "../../support/project.js";
import { linesOf } from "../runtime/support.js";

const CACHE = "node_modules/.cache/mortise/compiled";
const options = {
  module: "nodenext",
  lib: ["es5"],
  types: [],
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};
const base = {
  "package.json": { type: "module" },
  "app/module-info.json": { name: "app", requires: ["lib"], main: "./main.ts" },
  "lib/module-info.json": { name: "lib" },
};

const run = (project) => linesOf(project.mortise("run", "app")).join();
const logsOf = (project) => readdirSync(project.path(CACHE)).map((name) => join(project.path(CACHE), name));
const contentOf = (project) => logsOf(project).map((file) => readFileSync(file, "latin1"));

/** What was changed just now is not cached, as it may change again within the same tick of the file system's clock. */
async function edit(project, files) {
  project.write(files);
  await setTimeout(60);
}

test("a second run compiles nothing, and a torn or unwritable cache changes no result", async (t) => {
  const project = createProject(t, base);
  await edit(project, {
    "app/main.ts": 'import { word } from "lib";\nconsole.log(word as string);',
    "lib/index.ts": 'enum Word { First = "one" }\nexport const word = Word.First;',
  });
  assert.equal(run(project), "one");
  const stored = contentOf(project);
  assert.equal(run(project), "one");
  // Whatever is compiled is appended.
  assert.deepEqual(contentOf(project), stored);

  assert.match(stored.join(), /one/);
  for (const file of logsOf(project))
    writeFileSync(file, readFileSync(file, "latin1").replaceAll("one", "bad").slice(0, -9));
  assert.equal(run(project), "one");

  project.remove(CACHE);
  project.write({ [CACHE]: "not a folder", "lib/index.ts": 'export const word = "two";' });
  assert.equal(run(project), "two");
});

test("a file is compiled anew when a type that it names changes in another module", async (t) => {
  const project = createProject(t, base);
  await edit(project, {
    "tsconfig.json": { compilerOptions: options, include: ["app"] },
    "lib/index.ts": "export type Id = number;\nexport const Kind = 1;",
    "app/barrel.ts": 'export { Kind } from "lib";',
    "app/main.ts": `import { Id } from "lib";
import * as barrel from "./barrel.js";
(Reflect as any).metadata = (_: string, type: any) => () => console.log(type.name, Object.keys(barrel).length);
class Row { @(() => {}) id!: Id; }`,
  });
  assert.equal(run(project), "Number 1");
  const stored = contentOf(project);
  assert.equal(run(project), "Number 1");
  assert.deepEqual(contentOf(project), stored);

  await edit(project, { "lib/index.ts": "export type Id = string;\nexport interface Kind {}" });
  assert.equal(run(project), "String 0");
});

test("each version of a plugin is compiled with its own types", (t) => {
  const project = createProject(t, {
    "package.json": { type: "module" },
    "mortise.config.json": { layers: [{ name: "boot", modules: ["app"] }] },
    "app/module-info.json": { name: "app", main: "./main.js" },
    "app/main.js": `import { writeFileSync } from "node:fs";
import { moduleOf } from "mortise";
for (const value of ['"a"', "1"]) {
  writeFileSync("plugin/role.ts", \`export enum Role { Guest = \${value} }\`);
  const layer = await moduleOf(import.meta).layer.open({ modules: ["plugin"] });
  console.log(JSON.stringify((await layer.module("plugin").import("./index.ts")).Public));
  await layer.close();
}`,
    "plugin/module-info.json": { name: "plugin" },
    "plugin/tsconfig.json": { compilerOptions: options },
    "plugin/index.ts": 'import { Role } from "./role.js";\nexport enum Public { Guest = Role.Guest }',
  });
  assert.equal(run(project), '{"Guest":"a"},{"1":"Guest","Guest":1}');
});

test("ordinary ES modules are compiled without TypeScript", (t) => {
  const project = createProject(t, {
    ...base,
    "tsconfig.json": { compilerOptions: { module: "nodenext" } },
    "node_modules/typescript/package.json": { name: "typescript", version: "6.0.0" },
    "node_modules/typescript/lib/typescript.js": 'throw new Error("TypeScript was loaded");',
    "lib/index.ts": 'export { Box, Size } from "./box.js";\nexport type { Options } from "./box.js";',
    "lib/box.ts":
      "export enum Size { S, L = S + 2 }\nexport interface Options {}\nexport class Box { constructor(readonly size: Size) {} }",
    "app/other.cts": "export const one = 1;",
    "app/main.ts": `import { Box, Options, Size } from "lib";
console.log(new Box(Size.L).size);
await import("./other.cjs").catch((error: Error) => console.log(error.message));`,
  });
  assert.equal(run(project), "2,TypeScript was loaded");
});
