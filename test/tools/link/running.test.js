import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { create as pack } from "tar";
import { createProject, link, repository } from "../../support/project.js";
import { contentsOf, esm, linkAndCompare, linkAndMove } from "./support.js";

test("the linked sample says what the sample does, and holds neither the checker nor a path of this machine", (t) => {
  const place = createProject(t);
  const sample = ["@shop/app", "--root", join(repository, "packages")];
  const linked = place.mortise("link", ...sample, "--out", "shop");
  assert.equal(linked.status, 0, linked.stderr);
  assert.match(linked.stdout, /@shop\/card +1\.0\.0 +[\d.]+ kB +provides @shop\/api#Gateway to @shop\/checkout/);
  assert.match(linked.stdout, /zod +[\d.]+ +[\d.]+ MB +imported by @shop\/api/);
  assert.match(linked.stdout, /modules that aren't needed: @shop\/storefront, @shop\/web\n/);

  const { status, stdout, stderr } = place.node(["shop/main.mjs"]);
  assert.deepEqual(
    { status, stdout, stderr },
    { status: 0, stdout: place.mortise("run", ...sample).stdout, stderr: "" },
  );
  for (const [file, bytes] of contentsOf(place.path("shop"))) {
    assert.ok(!bytes.includes(repository) && !bytes.includes(place.root), file);
    if (!file.startsWith("node_modules/")) assert.doesNotMatch(file, /\.ts$/);
    if (file.startsWith("node_modules/mortise/dist/")) {
      assert.doesNotMatch(String(bytes), /^\/\/ src\/(check|cli|report|explorer|inspect|link)\//m, file);
    }
  }
});

test("every spelling of an import lands where it did, and stack traces name the sources", (t) => {
  const project = createProject(t, {
    "package.json": { private: true },
    "node_modules/base/tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "h" } },
    "tsconfig.json": { extends: "base/tsconfig.json", compilerOptions: { paths: { "~/*": ["./lib/src/*"] } } },
    "shared/unowned.ts": "export const unowned: string = 'unowned';",
    "shared/unused.ts": "export {};",
    "by-link": link("shared"),
    "app/package.json": { name: "app", ...esm, imports: { "#own": "./own.ts" } },
    "app/module-info.json": { main: "./main.js", requires: ["lib", "old"] },
    "app/own.ts": "export enum Own { A = 7 }",
    "app/own-link.ts": link("own.ts"),
    "app/both.ts": "export default 'ts';",
    "app/both.js": "export default 'js';",
    "app/views/index.tsx": "const h = (tag: string) => `<${tag}>`; export default <b />;",
    "app/routes/late.mts": "export default 'computed';",
    "app/main.ts": `
      import { Own } from "#own";
      import { Own as Again } from "./own-link.ts";
      import view from "./views";
      import ts from "./both";
      import js from "./both.js";
      import { fail } from "lib";
      import { fail as aliased } from "~/index";
      import old from "old";
      import { unowned } from "../by-link/unowned.js";
      const late = await import(\`./routes/\${"late"}.mts\`);
      { using held = { [Symbol.dispose]: () => console.log("disposed") }; }
      console.log(Own.A, Own === Again, view, ts, js, fail === aliased, old.twice(2), unowned, late.default);
      try { fail(); } catch (error) { console.log(/lib.src.index\\.\\w+:\\d+/.exec((error as Error).stack!)![0]); }
      await import("~/" + "private").catch(({ code }) => console.log(code));`,
    // Without a "type", and exported under the name that a build would give it.
    "lib/package.json": { name: "lib", exports: "./dist/index.js" },
    "lib/module-info.json": {},
    "lib/src/index.ts": "interface Gone {\n  a: 1;\n}\n\nexport function fail(): never {\n  throw new Error();\n}",
    "lib/src/private.ts": "export {};",
    "old/module-info.json": { name: "old" },
    "old/index.js": "module.exports = require('./twice');",
    "old/twice.ts": "export = { twice: (n: number) => 2 * n };",
  });
  const image = linkAndCompare(t, project, "app");
  assert.deepEqual(image.lines, [
    "disposed",
    "7 true <b> ts js true 4 unowned computed",
    "lib/src/index.ts:6",
    "not-exported",
  ]);
  assert.deepEqual(
    image.files.filter((file) => /\.[cm]?tsx?$|unused|node_modules/.test(file)),
    [],
  );
});

test("a project that is one module with a main.mjs gets its arguments, status and signals", async (t) => {
  const project = createProject(t, {
    "module-info.json": { name: "app", main: "./main.mjs", activator: "./life.js" },
    "life.js": "export const start = () => console.log('start'); export const stop = () => console.log('stop');",
    "main.mjs": `
      console.log(process.argv.slice(2).join());
      if (process.argv[2] === "wait") setInterval(() => {}, 1000);
      process.exitCode = 5;`,
  });
  const image = linkAndMove(t, project, "app");
  const { status, stdout, stderr } = image.run("--help", "a b");
  assert.deepEqual({ status, stdout, stderr }, { status: 5, stdout: "start\n--help,a b\nstop\n", stderr: "" });

  const child = image.start("wait");
  let output = "";
  child.stdout.on("data", (data) => (output += data).endsWith("wait\n") && child.kill("SIGTERM"));
  assert.deepEqual([await once(child, "close"), output], [[143, null], "start\nwait\nstop\n"]);

  // The stored graph decides, whatever descriptors there are now.
  image.write({ "app/module-info.json": "broken", "twin/module-info.json": { name: "app" } });
  assert.equal(image.run().status, 5);
  const stored = JSON.parse(readFileSync(join(image.folder, "mortise.image.json"), "utf8"));
  image.write({ "mortise.image.json": { ...stored, version: 2 } });
  const refused = image.run();
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /^error\[invalid-image\] .* is not of version 1/);
});

test("plugins that were there, and those dropped in later, run in an image", (t) => {
  const plugin = (folder, name) => ({
    [`${folder}/module-info.json`]: { name, requires: ["api"], provides: [{ service: "api#Word", with: "./word.ts" }] },
    [`${folder}/word.ts`]: `import { loud } from "api"; export default { say: (): string => loud("${name}") };`,
  });
  const project = createProject(t, {
    "mortise.config.json": {
      layers: [
        { name: "host", modules: ["host/*"] },
        { name: "near", plugins: "plugins", watch: true },
        { name: "far", plugins: "workers", isolation: "worker" },
      ],
    },
    ".gitignore": "plugins/\n*.pem",
    "host/api/module-info.json": { name: "api" },
    "host/api/index.ts": `import { defineService } from "mortise";
      export const Word = defineService("api#Word");
      export const loud = (text: string) => text.toUpperCase();`,
    "host/app/module-info.json": { name: "app", main: "./main.ts", requires: ["api"], uses: ["api#Word"] },
    "host/app/main.ts": `import { moduleOf } from "mortise";
      import { Word } from "api";
      const self = moduleOf(import.meta);
      await self.layer.openPlugins("extras");
      const words = await Promise.all((await self.load(Word).all()).map((word) => word.say()));
      console.log(words.sort().join());
      process.exit();`,
    ...plugin("plugins/first", "first"),
    "plugins/first/key.pem": "private",
    ...plugin("extras/opened", "opened"),
    ...plugin("drafts/linked", "linked"),
    "plugins/linked": link("../drafts/linked"),
  });
  const image = linkAndCompare(t, project, "app");
  assert.deepEqual(image.lines, ["FIRST,LINKED,OPENED"]);
  assert.ok(!image.files.includes("plugins/first/key.pem"));

  const packed = createProject(t, plugin("package", "packed"));
  pack({ cwd: packed.root, file: join(image.folder, "plugins/packed.tgz"), gzip: true, sync: true }, ["package"]);
  image.write({ ...plugin("workers/apart", "apart"), ...plugin("extras/late", "late") });
  const { stdout, stderr } = image.run();
  assert.deepEqual({ stdout, stderr }, { stdout: "APART,FIRST,LATE,LINKED,OPENED,PACKED\n", stderr: "" });
});
