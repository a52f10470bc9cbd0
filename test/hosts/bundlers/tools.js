// How each bundler builds app/main.js for Node, into out/. `script` is the body of an async function.
import { spawnSync } from "node:child_process";
import { recentNode } from "./support.js";

const ALIAS = 'process.cwd() + "/api/src/private.js"';

const rollupLike = (name, call, more, output = 'format: "es", entryFileNames: "main.js"') => ({
  adapter: "rollup",
  packages: [name, "@rollup/plugin-alias"],
  script: `const { ${call} } = await import("${name}");
const alias = (await import("@rollup/plugin-alias")).default({ entries: { hidden: ${ALIAS} } });
const bundle = await ${call}({ input: "app/main.js", plugins: [alias, plugin], ${more} });
await bundle.write({ dir: "out", sourcemap: true, ${output} });`,
});

const esbuild = (more) => ({
  adapter: "esbuild",
  packages: ["esbuild"],
  script: `const { build } = await import("esbuild");
await build({
  entryPoints: ["app/main.js"], bundle: true, platform: "node", outdir: "out", sourcemap: true,
  alias: { hidden: ${ALIAS} }, plugins: [plugin], ${more}
}).catch(() => process.exit(1));`,
});

const webpackLike = (name) => ({
  adapter: "webpack",
  packages: [name],
  main: "main.cjs",
  script: `const { default: webpack } = await import("${name}");
const config = {
  mode: "production", target: "node", entry: "./app/main.js", devtool: "source-map", optimization: { minimize: false },
  output: { path: process.cwd() + "/out", filename: "[name].cjs" }, resolve: { alias: { hidden: ${ALIAS} } }, plugins: [plugin],
};
const stats = await new Promise((done, fail) => webpack(config, (error, stats) => (error ? fail(error) : done(stats))));
if (stats.hasErrors() || stats.hasWarnings()) process.stderr.write(stats.toString("errors-warnings"));
if (stats.hasErrors()) process.exit(1);`,
});

const AS_COMMONJS = 'format: "cjs", entryFileNames: "main.cjs", chunkFileNames: "[name].cjs"';
const EXTERNAL = "external: [/^node:/]";

export const BUNDLERS = {
  "esbuild, ES modules": { ...esbuild('format: "esm", splitting: true'), install: "pnpm" },
  "esbuild, CommonJS": { ...esbuild('outExtension: { ".js": ".cjs" }'), main: "main.cjs", isOneFile: true },
  Vite: {
    adapter: "vite",
    packages: ["vite"],
    install: "link",
    script: `const { build } = await import("vite");
await build({
  configFile: false, logLevel: "warn", plugins: [plugin], resolve: { alias: { hidden: ${ALIAS} } },
  build: { ssr: "app/main.js", outDir: "out", sourcemap: true },
});`,
  },
  "Rollup 4": rollupLike("rollup", "rollup", EXTERNAL),
  "Rollup 5, CommonJS": {
    ...rollupLike("rollup5", "rollup", EXTERNAL, AS_COMMONJS),
    main: "main.cjs",
    node: recentNode,
  },
  Rolldown: { ...rollupLike("rolldown", "rolldown", 'platform: "node"'), install: "pnpm" },
  "Rolldown, CommonJS": {
    ...rollupLike("rolldown", "rolldown", 'platform: "node"', AS_COMMONJS),
    main: "main.cjs",
  },
  "Rolldown, UMD": {
    ...rollupLike(
      "rolldown",
      "rolldown",
      'platform: "node"',
      'format: "umd", entryFileNames: "main.cjs", codeSplitting: false, globals: { "node:path": "path" }',
    ),
    main: "main.cjs",
    isOneFile: true,
  },
  webpack: { ...webpackLike("webpack"), install: "pnpm" },
  Rspack: { ...webpackLike("@rspack/core"), install: "link" },
};

/** Runs the tool from a script that loads the adapter with `import`, or with `require`. */
export function bundle(project, tool, { options = {}, isCommonJs = false } = {}) {
  const file = isCommonJs ? "build.cjs" : "build.mjs";
  const specifier = `"mortise/${tool.adapter}"`;
  project.write({
    [file]: `${isCommonJs ? `const mortise = require(${specifier});` : `import mortise from ${specifier};`}
const plugin = mortise(${JSON.stringify(options)});
(async () => {\n${tool.script}\n})().catch((error) => { console.error(error.message); process.exit(1); });`,
  });
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined, NO_COLOR: "1" };
  return spawnSync(tool.node?.() ?? process.execPath, [file], {
    cwd: project.root,
    encoding: "utf8",
    env,
    timeout: 240_000,
  });
}
