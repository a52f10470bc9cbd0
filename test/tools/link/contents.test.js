import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, link } from "../../support/project.js";
import { esm, linkAndCompare, linkAndMove, npmPackage } from "./support.js";

const provider = (folder, name, id) => ({
  [`${folder}/module-info.json`]: { name, requires: ["api"], provides: [{ service: "api#Pay", with: "./pay.js", id }] },
  [`${folder}/pay.js`]: `export default "${id}";`,
});

const shop = {
  "package.json": { ...esm, dependencies: { installed: "1" } },
  "mortise.config.json": {
    layers: [
      { name: "base", modules: ["base/*"] },
      { name: "top", modules: ["top/*"] },
    ],
    services: { "api#Pay": { prefer: ["cash"], disable: ["iou"] } },
    patch: { app: { resources: "./conf", properties: { size: 2 } }, idle: { properties: { password: "hunter2" } } },
    rules: { "not-exported": "off" },
  },
  "conf/motto.txt": "patched",
  "base/api/module-info.json": { name: "api" },
  "base/api/index.js": `import { defineService } from "mortise"; export const Pay = defineService("api#Pay");`,
  "base/api/inner.js": "export default 'inner';",
  "base/idle/module-info.json": { name: "idle" },
  "base/idle/index.js": "",
  ...provider("base/card", "card", "visa"),
  ...provider("top/cash", "cash", "cash"),
  ...provider("top/iou", "iou", "iou"),
  ...provider("node_modules/installed", "installed", "bank"),
  "node_modules/installed/package.json": { name: "installed", ...esm },
  "top/extra/module-info.json": { name: "extra", activator: "./start.js" },
  "top/extra/start.js": "export const start = () => console.log('extra');",
  "top/app/module-info.json": {
    name: "app",
    main: "./main.js",
    requires: ["api", { module: "idle", static: true }],
    uses: [{ service: "api#Pay", min: 2 }],
    resources: "./res",
  },
  "top/app/res/motto.txt": "own",
  "top/app/main.js": `import { readFileSync } from "node:fs";
    import { moduleOf } from "mortise";
    import { Pay } from "api";
    import inner from "../../base/api/inner.js";
    const self = moduleOf(import.meta);
    console.log((await self.load(Pay).all()).join());
    console.log(self.layer.name, self.properties.size, readFileSync(self.resource("motto.txt"), "utf8"), inner);`,
};

const modulesIn = ({ files }) => files.flatMap((file) => /([^/]+)\/module-info\.json$/.exec(file)?.[1] ?? []).sort();

test("every layer keeps only what the root needs, and the project file's settings hold", (t) => {
  const image = linkAndCompare(t, createProject(t, shop), "app", "--add", "extra");
  assert.deepEqual(image.lines, ["extra", "cash,bank,visa", "top 2 patched inner"]);
  assert.deepEqual(modulesIn(image), ["api", "app", "card", "cash", "extra", "installed"]);
  assert.match(image.summary, /extra .* named by --add\n/);
  assert.match(image.summary, /modules that aren't needed: idle, iou\n/);
});

test("--providers binds only those named, by id or by module", (t) => {
  const project = createProject(t, shop);
  const misspelt = project.mortise("link", "app", "--out", "image", "--providers", "vissa");
  assert.equal(misspelt.status, 2);
  assert.match(misspelt.stderr, /no provider has the id or the module "vissa"\n {2}hint: did you mean "visa"\?/);
  const tooFew = project.mortise("link", "app", "--out", "image", "--providers", "visa");
  assert.equal(tooFew.status, 1);
  assert.match(tooFew.stderr, /error\[provider-count\] app needs at least 2 providers of api#Pay, but has 1: visa/);

  const image = linkAndMove(t, project, "app", "--providers", "card,bank", "--add", "cash");
  assert.match(image.run().stdout, /^bank,visa\n/);
  assert.deepEqual(modulesIn(image), ["api", "app", "card", "cash", "installed"]);
  assert.match(image.summary, /providers not in --providers: cash, iou\n/);
});

test("packages are found as Node found them, behind npm's nesting and pnpm's links alike", (t) => {
  const store = (name, version) => `node_modules/.pnpm/${name}@${version}/node_modules`;
  const stored = (name, version, manifest, code) =>
    npmPackage(`${store(name, version)}/${name}`, { name, version, ...manifest }, code);
  const uses = (from, name, version) => ({
    [`${from}/${name}`]: link(`${"../".repeat(from.split("/").length)}${store(name, version)}/${name}`),
  });
  const wanted = ["outer", "alias", "ping", "state", "kit", "driver", "typed", "maybe"];
  const project = createProject(t, {
    "package.json": { workspaces: ["apps/*", "tools/*"] },
    // As npm lays them out.
    ...npmPackage(
      "node_modules/outer",
      { dependencies: { leaf: "2" }, optionalDependencies: { absent: "1" }, peerDependencies: { kit: "*" } },
      "module.exports = [require('leaf'), require('kit')];",
    ),
    ...npmPackage("node_modules/outer/node_modules/leaf", {}, "module.exports = 'leaf 2';"),
    ...npmPackage("node_modules/leaf", {}, "module.exports = 'leaf 1';"),
    ...npmPackage(
      "node_modules/alias",
      { name: "real", dependencies: { leaf: "1" } },
      "module.exports = require('leaf');",
    ),
    ...npmPackage("node_modules/driver", {}, ""),
    ...npmPackage("node_modules/typed", {}, ""),
    ...npmPackage("node_modules/runner", {}, ""),
    ...npmPackage("node_modules/of-other", {}, ""),
    // As pnpm does: a loop, and a package that two modules share while a third has another version.
    ...stored(
      "ping",
      "1.0.0",
      { dependencies: { pong: "1" } },
      "exports.name = 'ping'; exports.pong = require('pong');",
    ),
    ...stored("pong", "1.0.0", { dependencies: { ping: "1" } }, "module.exports = `pong of ${require('ping').name}`;"),
    ...stored("state", "1.0.0", {}, "module.exports = { version: 1 };"),
    ...stored("state", "2.0.0", {}, "module.exports = { version: 2 };"),
    ...uses(store("ping", "1.0.0"), "pong", "1.0.0"),
    ...uses(store("pong", "1.0.0"), "ping", "1.0.0"),
    ...uses("apps/main/node_modules", "ping", "1.0.0"),
    ...uses("apps/main/node_modules", "state", "2.0.0"),
    ...uses("apps/new/node_modules", "state", "2.0.0"),
    ...uses("apps/aged/node_modules", "state", "1.0.0"),
    ...Object.fromEntries(
      ["aged", "new"].flatMap((name) => [
        [`apps/${name}/module-info.json`, { name, requires: ["state"] }],
        [`apps/${name}/index.js`, "module.exports = require('state');"],
      ]),
    ),
    // A workspace package without a descriptor, which runs from its sources.
    "tools/kit/package.json": { name: "kit", main: "src/index.ts" },
    "tools/kit/src/index.ts": "module.exports = require('./word');",
    "tools/kit/src/word.ts": "export = { word: 'kit' as string };",
    "node_modules/kit": link("../tools/kit"),
    "apps/other/module-info.json": { name: "other", requires: ["of-other"] },
    "apps/main/package.json": {
      name: "app",
      ...esm,
      dependencies: Object.fromEntries(wanted.map((name) => [name, "*"])),
      optionalDependencies: { maybe: "*" },
      devDependencies: { runner: "*" },
    },
    "apps/main/module-info.json": { main: "./main.ts", requires: ["aged", "new"] },
    "apps/main/main.test.ts": "import 'runner';",
    "apps/main/main.ts": `
      import { Typed } from "typed";
      import outer from "outer";
      import alias from "alias";
      import ping from "ping";
      import state from "state";
      import aged from "aged";
      import newer from "new";
      import kit from "kit";
      const maybe: Typed = await import("maybe").catch(() => "without");
      console.log(outer[0], outer[1] === kit, kit.word, alias, ping.pong, aged.version, newer === state, maybe);`,
  });
  const image = linkAndCompare(t, project, "app");
  assert.deepEqual(image.lines, ["leaf 2 true kit leaf 1 pong of ping 1 true without"]);
  assert.deepEqual(
    image.files.flatMap((file) => /^(.*node_modules\/[^/]+)\/package\.json$/.exec(file)?.[1] ?? []),
    [
      "apps/main/node_modules/state",
      "apps/new/node_modules/state",
      ...["alias", "driver", "leaf", "outer/node_modules/leaf", "outer", "ping", "pong", "state"].map(
        (name) => `node_modules/${name}`,
      ),
    ],
  );
  assert.match(image.summary, /packages that no linked code loads: typed\n/);
});

test("layers keep two installed versions, a module above the root, and one that the program opens", (t) => {
  const installed = (folder, version) => ({
    [`${folder}/package.json`]: { name: "installed", version, ...esm },
    [`${folder}/module-info.json`]: {},
    [`${folder}/index.ts`]: `export const version: string = "${version}";`,
  });
  const project = createProject(t, {
    "package.json": { ...esm, imports: { "#far": "./far.ts" }, devDependencies: { tool: "file:/home/tool.tgz" } },
    "far.ts": "export default 'far' as string;",
    "above/old/module-info.json": { name: "old", requires: ["installed"] },
    "above/old/index.js": "export { version } from 'installed';",
    ...installed("above/old/node_modules/installed", "1.0.0"),
    ...installed("node_modules/installed", "2.0.0"),
    "root/mortise.config.json": {
      layers: [
        { name: "base", modules: ["../above/*"] },
        { name: "top", modules: ["app"], lookup: "child-first" },
      ],
    },
    "root/extras/late/module-info.json": { name: "late", activator: "./start.ts" },
    "root/extras/late/start.ts": "export const start = (): void => console.log('late');",
    "root/app/module-info.json": { name: "app", main: "./main.js", requires: ["old", "installed"] },
    "root/app/main.js": `import { moduleOf } from "mortise";
      import far from "#far";
      import * as old from "old";
      import { version } from "installed";
      await moduleOf(import.meta).layer.open({ modules: ["extras/*"] });
      console.log(far, old.version, version);`,
  });
  const image = linkAndCompare(t, project, "app", "--root", "root");
  assert.deepEqual(image.lines, ["late", "far 1.0.0 2.0.0"]);
  assert.deepEqual(JSON.parse(readFileSync(join(image.folder, "package.json"))).devDependencies, { tool: "*" });
});

test("built output and data come along; tests, secrets and what git ignores stay out", (t) => {
  const outside = createProject(t, { "passwords.txt": "hunter2" });
  const project = createProject(t, {
    ".gitignore": "dist\n*.pem\ncoverage/\nlocal.json\ngenerated/",
    "data/rates.json": "[]",
    "data/unread.json": "[]",
    "app/package.json": { name: "app", ...esm },
    "app/module-info.json": { main: "./dist/main.js", resources: "./res" },
    "app/dist/main.js": `import { readFileSync } from "node:fs";
      import { word } from "./word.js";
      const read = (url) => readFileSync(url, "utf8");
      const beside = (path) => read(new URL(path, import.meta.url));
      console.log(word, beside("page.html"), beside("../latest.sql"), read(new URL("../../data/rates.json", import.meta.url)));`,
    "app/dist/word.js": "export { word } from '../generated/word.js';",
    "app/generated/word.js": "export const word = 'built';",
    "app/generated/token.txt": "hunter2",
    "app/scripts/deploy.cjs": "require('../local.json');",
    "app/dist/page.html": "<p>",
    "app/dist/word.test.js": "",
    "app/dist/key.pem": "",
    "app/sql/1.sql": "select",
    "app/latest.sql": link("sql/1.sql"),
    "app/api.spec.yaml": "",
    "app/res/template.ts": "not ${code}",
    "app/res/tsconfig.json": "{}",
    "app/res/test/questions.json": "",
    ...Object.fromEntries(
      [".env", ".env.production", ".npmrc", ".git/config", "local.json", "coverage/a.json", "a.test.ts"]
        .flatMap((file) => [`app/${file}`, `app/res/${file}`])
        .map((file) => [file, "hunter2"]),
    ),
    "app/test/fixture.json": "",
    "app/nested/module-info.json": { name: "nested" },
    "app/res/nested/module-info.json": { name: "nested-too" },
    "app/res/stolen.txt": link(outside.path("passwords.txt")),
    "app/stolen": link(outside.root),
    "app/harmless.txt": link(".env"),
  });
  const image = linkAndCompare(t, project, "app");
  assert.deepEqual(image.lines, ["built <p> select []"]);
  assert.deepEqual(
    image.files.filter((file) => file.includes("/")),
    [
      "app/api.spec.yaml",
      "app/dist/main.js",
      "app/dist/page.html",
      "app/dist/word.js",
      "app/generated/word.js",
      "app/latest.sql",
      "app/module-info.json",
      "app/package.json",
      "app/res/template.ts",
      "app/res/test/questions.json",
      "app/res/tsconfig.json",
      "app/scripts/deploy.cjs",
      "app/sql/1.sql",
      "data/rates.json",
    ],
  );
  assert.match(image.summary, /app\/generated\/word\.js is in the image although git ignores it/);
  assert.match(image.summary, /secrets: app\/\.env, app\/\.env\.production, app\/\.npmrc, app\/res\/\.env,/);
  assert.match(image.summary, /ignored by git: app\/coverage, app\/dist\/key\.pem, app\/local\.json,/);
  assert.match(image.summary, /links .*: app\/harmless\.txt, app\/res\/stolen\.txt, app\/stolen\n/);
});

test("a package keeps what it bundles, its optional peers, generated code, and files that only look like tests", (t) => {
  const code =
    "module.exports = [require('inner'), require('peer'), require('.made/client'), require('./es.regexp.test')];";
  const project = createProject(t, {
    "package.json": { name: "app", ...esm, dependencies: { "@db/client": "1" } },
    "module-info.json": { main: "./main.js" },
    "main.js": "import parts from '@db/client'; console.log(parts.join());",
    ...npmPackage(
      "node_modules/@db/client",
      {
        bundledDependencies: ["inner"],
        peerDependenciesMeta: { peer: { optional: true }, absent: { optional: true } },
      },
      code,
    ),
    ...npmPackage("node_modules/peer", {}, "module.exports = 'peer';"),
    ...npmPackage("node_modules/@db/client/node_modules/inner", {}, "module.exports = 'bundled';"),
    "node_modules/@db/client/es.regexp.test.js": "module.exports = require('./__tests__/word.js');",
    "node_modules/@db/client/__tests__/word.js": "module.exports = 'named';",
    "node_modules/@db/client/__tests__/index.js": "require('../index.test.js');",
    "node_modules/@db/client/index.test.js": "",
    "node_modules/.made/client/index.js": "module.exports = 'generated';",
    "node_modules/.other/index.js": "",
  });
  const image = linkAndCompare(t, project, "app");
  assert.deepEqual(image.lines, ["bundled,peer,generated,named"]);
  assert.deepEqual(
    image.files.filter((file) => /test|other/.test(file)),
    ["node_modules/@db/client/__tests__/word.js", "node_modules/@db/client/es.regexp.test.js"],
  );
});

test("a path that code spells out means what it means to Node", (t) => {
  const spellings = {
    joined: 'join(__dirname, "/../data/joined")',
    parts: 'join(dirname(fileURLToPath(import.meta.url)), "..", "/data", "parts")',
    added: '__dirname + "/../data/added"',
    template: "`${import.meta.dirname}/../data/template`",
    "a url": 'new URL("../data/a%20url?v=1", import.meta.url)',
  };
  const project = createProject(t, {
    ...Object.fromEntries(Object.keys(spellings).map((name) => [`data/${name}`, name])),
    "app/module-info.json": { name: "app", main: "./main.mjs" },
    "app/main.mjs": `import { readFileSync } from "node:fs";
      import { dirname, join } from "node:path";
      import { fileURLToPath } from "node:url";
      const __dirname = import.meta.dirname;
      new URL("data:,100%", import.meta.url);
      for (const path of [${Object.values(spellings)}]) console.log(readFileSync(path, "utf8"));`,
  });
  assert.deepEqual(linkAndCompare(t, project, "app").lines, Object.keys(spellings));
});
