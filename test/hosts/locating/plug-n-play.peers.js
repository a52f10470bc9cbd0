import assert from "node:assert/strict";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, repository } from "../../support/project.js";

const YARN = join(repository, "test/peers/launch/node_modules/@yarnpkg/cli-dist/bin/yarn.js");

test("installed by Yarn with Plug'n'Play, mortise checks and runs from its archive", (t) => {
  const store = createProject(t);
  /** Copies a package and what it depends on here, so that Yarn needs no registry. Gives the dependency on the copy. */
  function offered(name, folder = join(repository, "node_modules", name), parts = ["."]) {
    const copy = `packages/${name}`;
    if (!existsSync(store.path(copy))) {
      for (const part of parts) cpSync(join(folder, part), store.path(`${copy}/${part}`), { recursive: true });
      const { dependencies, optionalDependencies, ...fields } = JSON.parse(readFileSync(join(folder, "package.json")));
      const needed = Object.keys({ ...dependencies, ...optionalDependencies })
        .filter((each) => existsSync(join(repository, "node_modules", each)))
        .map((each) => [each, offered(each)]);
      const unwanted = { scripts: undefined, workspaces: undefined, devDependencies: undefined };
      store.write({ [`${copy}/package.json`]: { ...fields, ...unwanted, dependencies: Object.fromEntries(needed) } });
    }
    return `file:${store.path(copy)}`;
  }
  store.write({
    "word/package.json": { name: "word", version: "1.0.0" },
    "word/index.js": 'module.exports = "word";',
    "api/package.json": { name: "api", version: "1.0.0", type: "module", main: "index.js" },
    "api/module-info.json": {},
    "api/index.js": 'export default "api";',
    "api/private.js": "",
  });
  const [word, api] = ["word", "api"].map((name) => `file:${store.path(name)}`);
  const project = createProject(t, {
    ".yarnrc.yml": "nodeLinker: pnp\n",
    "yarn.lock": "",
    "package.json": {
      type: "module",
      workspaces: ["app", "lib"],
      devDependencies: { mortise: offered("mortise", repository, ["dist", "schema"]) },
    },
    "app/package.json": { name: "app", type: "module", dependencies: { word, api, lib: "workspace:*" } },
    "app/module-info.json": { main: "./main.ts", requires: ["lib", "api"] },
    "app/main.ts": 'import api from "api";\nimport { said } from "lib";\nconsole.log(said as string, api);',
    // A workspace with a peer gets it only under a virtual path. Its service makes `check` load the parser.
    "lib/package.json": { name: "lib", type: "module", exports: "./index.ts", peerDependencies: { word: "*" } },
    "lib/module-info.json": {},
    "lib/index.ts": `import { defineService } from "mortise";
import word from "word";
export const Speaker = defineService("lib#Speaker"), said: string = word;`,
  });
  const env = {
    YARN_ENABLE_TELEMETRY: "0",
    YARN_ENABLE_NETWORK: "0",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_COMPRESSION_LEVEL: "0",
    YARN_GLOBAL_FOLDER: store.path("global"),
  };
  function yarn(expected, ...args) {
    const { status, stdout, stderr } = project.node([YARN, ...args], { env });
    assert.equal(status, expected, stdout + stderr);
    return stdout;
  }
  yarn(0, "install");
  assert.ok(existsSync(project.path(".pnp.cjs")) && !existsSync(project.path("node_modules")));

  assert.match(yarn(0, "mortise", "check"), /^No problems \(3 modules/);
  assert.equal(yarn(0, "mortise", "run", "app"), "word api\n");
  project.write({ "app/peek.js": 'import "api/private.js";' });
  assert.match(yarn(1, "mortise", "check"), /^error\[not-exported\] app imports private\.js/);
});
