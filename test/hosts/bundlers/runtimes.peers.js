// One esbuild bundle, in each runtime.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { createDemo, outputOf, peers, seenUnderRun, succeeded } from "./support.js";
import { bundle } from "./tools.js";

const esbuild = (settings) => ({
  adapter: "esbuild",
  script: `await (await import("esbuild")).build({ entryPoints: ["app/main.js"], bundle: true, format: "esm", outdir: "out", plugins: [plugin], ${settings} });`,
});

/** The packages' install scripts only pick the binary of this platform. */
function binaryIn(scope, path) {
  return join(peers, scope, readdirSync(join(peers, scope))[0], path);
}

test("an esbuild bundle runs in Node, Bun, Deno and workerd", async (t) => {
  const project = createDemo(
    t,
    {
      "app/main.js": `import { observe } from "./observe.js";
const test = async () => console.log(JSON.stringify(await observe({ reads: false })));
if (globalThis.navigator?.userAgent !== "Cloudflare-Workers") test();
export default { test };`,
      "english/node.js": 'export default { greet: () => "NODE 1" };',
      "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [
  (name = "main", worker = (modules = [(name = "main.js", esModule = embed "out/main.js")], compatibilityDate = "2025-01-01")),
]);`,
    },
    { tools: ["esbuild"] },
  );
  succeeded(bundle(project, esbuild('platform: "neutral", conditions: ["node"]')));
  const expected = seenUnderRun(t);
  delete expected.resources;

  const env = {
    ...process.env,
    DO_NOT_TRACK: "1",
    DENO_NO_UPDATE_CHECK: "1",
    DENO_DIR: project.path("deno"),
    NO_COLOR: "1",
  };
  for (const [name, file, ...args] of [
    ["Node", process.execPath, "out/main.js"],
    ["Bun", binaryIn("@oven", "bin/bun"), "--no-install", "out/main.js"],
    ["Deno", binaryIn("@deno", "deno"), "run", "--no-config", "out/main.js"],
    ["workerd", binaryIn("@cloudflare", "bin/workerd"), "test", "config.capnp"],
  ]) {
    await t.test(name, () => {
      const output = outputOf(
        succeeded(spawnSync(file, args, { cwd: project.root, env, encoding: "utf8", timeout: 120_000 })),
      );
      assert.deepEqual(JSON.parse(/\{"name".*\}/.exec(output)[0]), expected);
    });
  }
});

test("a page with a service and a resource grows by less than 8 KB, gzipped", (t) => {
  const base = {
    "package.json": { type: "module" },
    "api/module-info.json": { name: "api", exports: { ".": "./index.js" }, resources: "./resources" },
    "api/resources/motto.txt": "be kind",
    "api/index.js": 'import { defineService } from "mortise";\nexport const Greeter = defineService("api#Greeter");',
    "english/module-info.json": {
      name: "english",
      requires: ["api"],
      provides: [{ service: "api#Greeter", with: "./a.js" }],
    },
    "english/a.js": 'export default "hello";',
    "app/module-info.json": { name: "app", requires: ["api"], uses: ["api#Greeter"] },
    "app/main.js": `import { Greeter } from "api";\nimport { moduleOf } from "mortise";
moduleOf(import.meta).load(Greeter).one().then(console.log);`,
  };
  const vite = {
    adapter: "vite",
    script: `await (await import("vite")).build({
  configFile: false, logLevel: "warn", plugins: [plugin],
  build: { outDir: "out", assetsInlineLimit: 0, rollupOptions: { input: "app/main.js", output: { entryFileNames: "main.js" } } },
});`,
  };
  for (const tool of [esbuild("minify: true"), vite]) {
    const project = createDemo(t, {}, { base, tools: [tool.adapter] });
    succeeded(bundle(project, tool));
    assert.equal(succeeded(project.node(["out/main.js"])).stdout, "hello\n");
    const { length } = gzipSync(project.read("out/main.js"));
    t.diagnostic(`${tool.adapter}: ${length} bytes`);
    assert.ok(length < 8000, `${tool.adapter}: ${length} bytes`);
  }
});
