import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { create } from "tar";
import { cli, createProject, repository } from "../../support/project.js";
import { npmPackage } from "./support.js";

const YARN = join(repository, "test/peers/launch/node_modules/@yarnpkg/cli-dist/bin/yarn.js");

test("a project under Yarn's Plug'n'Play is linked, with its packages out of their archives", (t) => {
  const store = createProject(t);
  function packed(name, version, code, manifest = {}) {
    const folder = `${name}-${version}`;
    store.write(npmPackage(`${folder}/package`, { name, version, ...manifest }, code));
    create({ file: store.path(`${folder}.tgz`), cwd: store.path(folder), gzip: true, sync: true }, ["package"]);
    return `file:${store.path(`${folder}.tgz`)}`;
  }
  const [oldWord, newWord] = ["1.0.0", "2.0.0"].map((version) =>
    packed("word", version, `module.exports = "word ${version}";`),
  );
  const dependencies = {
    word: newWord,
    phrase: packed("phrase", "1.0.0", 'module.exports = "phrase of " + require("word");', {
      dependencies: { word: oldWord },
    }),
    // A package with peers gets a virtual path.
    addon: packed("addon", "1.0.0", 'module.exports = "addon to " + require("word");', {
      peerDependencies: { word: "*" },
    }),
    lib: "workspace:*",
  };
  const project = createProject(t, {
    ".yarnrc.yml": "nodeLinker: pnp\npnpEnableEsmLoader: true\n",
    "yarn.lock": "",
    "package.json": { name: "root", private: true, workspaces: ["app", "lib"] },
    "app/package.json": { name: "app", type: "module", dependencies },
    "app/module-info.json": { main: "./main.ts", requires: Object.keys(dependencies) },
    "app/main.ts": `${Object.keys(dependencies)
      .map((name) => `import ${name} from "${name}";`)
      .join("\n")}
console.log([word, phrase, addon, lib as string].join());`,
    "lib/package.json": { name: "lib", type: "module", exports: "./index.ts", dependencies: { word: oldWord } },
    "lib/module-info.json": { requires: ["word"] },
    "lib/index.ts": 'import word from "word";\nexport default "lib with " + word;',
  });
  const env = {
    YARN_ENABLE_TELEMETRY: "0",
    YARN_ENABLE_NETWORK: "0",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_GLOBAL_FOLDER: store.path("global"),
  };
  const yarn = (...args) => project.node([YARN, ...args], { env });
  const succeeds = ({ status, stdout, stderr }) => (assert.equal(status, 0, stdout + stderr), stdout);
  succeeds(yarn("install"));
  assert.ok(existsSync(project.path(".pnp.cjs")) && !existsSync(project.path("node_modules")));

  const expected = "word 2.0.0,phrase of word 1.0.0,addon to word 2.0.0,lib with word 1.0.0\n";
  assert.equal(succeeds(yarn("node", cli, "run", "app")), expected);
  assert.match(project.mortise("link", "app", "--out", "image").stderr, /hint: .* run `yarn mortise link`/);
  const elsewhere = createProject(t);
  succeeds(yarn("node", cli, "link", "app", "--out", elsewhere.path("image")));
  project.remove(".");
  store.remove(".");
  assert.equal(succeeds(elsewhere.node(["image/main.mjs"])), expected);
});
