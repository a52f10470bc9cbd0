// Dev servers and rebuilds follow a descriptor that changes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { demo } from "./cases.js";
import { createDemo, succeeded } from "./support.js";

const MAIN = `import { moduleOf } from "mortise";
import { Greeter } from "@demo/api";
export const greeting = moduleOf(import.meta).load(Greeter).first().then((greeter) => greeter.greet());`;

const webpackLike = (name) => ({
  adapter: "webpack",
  tools: [name],
  script: `const { default: webpack } = await import("${name}");
let latest = "";
webpack({
  mode: "development", devtool: false, target: "node", entry: "./app/main.js", plugins: [mortise()],
  output: { path: process.cwd() + "/out", filename: "[name].cjs", library: { type: "commonjs2" } },
}).watch({}, (error, stats) => (latest = error?.message ?? (stats.hasErrors() ? stats.toString("errors-only") : undefined)));
const observe = () => latest ?? greetingOf("out/main.cjs");`,
});

const rollupLike = (name, more) => ({
  adapter: "rollup",
  tools: [name],
  script: `const { watch } = await import("${name}");
let latest = "";
const output = { dir: "out", format: "cjs", entryFileNames: "main.cjs", chunkFileNames: "[name].cjs" };
watch({ input: "app/main.js", plugins: [mortise()], output, ${more} }).on("event", ({ code, error }) => {
  if (code === "BUNDLE_END" || code === "ERROR") latest = error?.message;
});
const observe = () => latest ?? greetingOf("out/main.cjs");`,
});

/** Each script defines `observe`, which gives the greeting or the error of the moment. */
const FOLLOWERS = {
  "Vite's dev server": {
    adapter: "vite",
    tools: ["vite"],
    script: `const { createServer } = await import("vite");
const server = await createServer({
  configFile: false, root: "app", logLevel: "silent", appType: "custom", plugins: [mortise()], server: { middlewareMode: true, ws: false },
});
const observe = async () => (await server.ssrLoadModule("/main.js")).greeting;`,
  },
  "esbuild's watch": {
    adapter: "esbuild",
    tools: ["esbuild"],
    script: `const { context } = await import("esbuild");
let latest = "";
const listener = { name: "listener", setup: (build) => build.onEnd(({ errors }) => void (latest = errors[0]?.text)) };
const settings = { entryPoints: ["app/main.js"], bundle: true, platform: "node", outfile: "out/main.cjs", logLevel: "silent" };
await (await context({ ...settings, plugins: [mortise(), listener] })).watch();
const observe = () => latest ?? greetingOf("out/main.cjs");`,
  },
  "Rollup's watch": rollupLike("rollup", "external: [/^node:/]"),
  "Rolldown's watch": rollupLike("rolldown", 'platform: "node"'),
  "webpack's watch": webpackLike("webpack"),
  "Rspack's watch": webpackLike("@rspack/core"),
};

const config = demo["mortise.config.json"];
const app = demo["app/module-info.json"];
const STEPS = [
  ["FRENCH!", "mortise.config.json", { ...config, services: {} }],
  ["ENGLISH", "app/module-info.json", { ...app, requires: [], uses: [] }],
  ["error[not-readable]", "app/module-info.json", app],
  ["ENGLISH"],
];

for (const [name, { adapter, tools, script }] of Object.entries(FOLLOWERS)) {
  test(`${name} follows the project file and a descriptor`, (t) => {
    const project = createDemo(t, { "app/main.js": MAIN }, { tools });
    project.write({
      "build.mjs": `import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import mortise from "mortise/${adapter}";
const greetingOf = (file) => execFileSync(process.execPath, ["-e", \`require("./\${file}").greeting.then(console.log)\`], { encoding: "utf8", stdio: "pipe", timeout: 60_000 });
${script}
for (const [expected, file, content] of ${JSON.stringify(STEPS)}) {
  let seen = "";
  for (const end = Date.now() + 25_000; !seen.includes(expected); await setTimeout(200)) {
    if (Date.now() > end) throw new Error(\`expected \${expected}, but got \${seen}\`);
    seen = await (async () => observe())().catch((error) => error.message);
  }
  console.log(expected);
  if (file) writeFileSync(file, JSON.stringify(content));
}
process.exit(0);`,
    });
    assert.equal(succeeded(project.node(["build.mjs"])).stdout, STEPS.map(([text]) => `${text}\n`).join(""));
  });
}
