// What the plugins add to a build of the workspace. The tools are those of `node scripts/install-peers.js bundlers`.
import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { repository } from "../support/project.js";
import { compare, execute } from "./measure.js";

const PEERS = join(repository, "test/peers/bundlers");
const urlOf = (name) => JSON.stringify(pathToFileURL(createRequire(join(PEERS, "package.json")).resolve(name)).href);

/** Each builds modules/app/main.js into out/main.js, with `plugins`. */
const BUILDS = {
  Vite: [
    "vite",
    () => `await (await import(${urlOf("vite")})).build({
  configFile: false, logLevel: "error", plugins,
  build: { outDir: "out", rollupOptions: { input: "modules/app/main.js", output: { entryFileNames: "main.js" } } },
});`,
  ],
  esbuild: [
    "esbuild",
    () => `await (await import(${urlOf("esbuild")})).build({
  entryPoints: ["modules/app/main.js"], bundle: true, minify: true, outdir: "out", plugins,
});`,
  ],
  Rollup: [
    "rollup",
    () => `const { nodeResolve } = await import(${urlOf("@rollup/plugin-node-resolve")});
const { rollup } = await import(${urlOf("rollup")});
await (await rollup({ input: "modules/app/main.js", plugins: [nodeResolve(), ...plugins] })).write({ dir: "out" });`,
  ],
  webpack: [
    "webpack",
    () => `const { default: webpack } = await import(${urlOf("webpack")});
const config = { mode: "production", entry: "./modules/app/main.js", output: { path: process.cwd() + "/out" }, plugins };
webpack(config, (error, stats) => console.error((error ?? stats).toString("errors-only")));`,
  ],
};

/** The least that any plugin pays to see where each import led. */
const GRAPH_READER = `{ name: "reader", buildEnd() { for (const id of this.getModuleIds()) this.getModuleInfo(id); } }`;

function measureBuild(setting, pairs, plugin, script) {
  assert.ok(existsSync(join(PEERS, "node_modules")), "run `node scripts/install-peers.js bundlers` first");
  const root = setting.workspace("--js");
  const commands = [plugin, ""].map((plugins, index) => {
    writeFileSync(join(root, `build${index}.mjs`), `const plugins = [${plugins}];\n${script()}\n`);
    return setting.node(root, [`build${index}.mjs`]);
  });
  const [ours, plain] = commands.map((command) => {
    assert.equal(execute(command).status, 0);
    return execute(setting.node(root, ["out/main.js"])).stdout;
  });
  assert.match(plain, /^\d+\n$/);
  assert.equal(ours, plain);
  return compare(...commands, pairs);
}

export function* bundleRows(setting, pairs) {
  const peer = "the same without the plugin";
  for (const [tool, [adapter, script]] of Object.entries(BUILDS)) {
    const entry = JSON.stringify(pathToFileURL(join(repository, `dist/${adapter}.js`)).href);
    const measure = () => measureBuild(setting, pairs, `(await import(${entry})).default()`, script);
    yield [`a build by ${tool}, 6,200 files`, peer, "1.1×", measure];
  }
  const measure = () => measureBuild(setting, pairs, GRAPH_READER, BUILDS.Vite[1]);
  yield ["a build by Vite with a plugin that only reads the graph", peer, "", measure];
}
