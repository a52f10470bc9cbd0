// Bundles src/ into dist/. Loading the libraries file by file would cost more than a whole check.
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { bundleExplorer } from "./bundle-explorer.js";
import { licenceNotices } from "./licence-notices.js";
import { runtimeFiles } from "./runtime-files.js";

const entryPoints = {
  index: "src/index.ts",
  cli: "src/cli/bin.ts",
  "scan-worker": "src/check/sources/scan-worker.ts",
  register: "src/register.ts",
  "hook-thread": "src/hooks/node/hook-thread.ts",
  image: "src/runtime/launch/image.ts",
  worker: "src/runtime/isolation/worker-main.ts",
  eslint: "src/eslint/index.ts",
};

// Native addons can't be bundled; the others are large and rarely needed.
const external = ["oxc-parser", "oxc-resolver", "oxc-transform", "tar", "yaml"];

// Required on first use. In files of their own, a run without globs doesn't even read them.
const late = ["fast-glob", "picomatch"];
const requireLate = {
  name: "require-late",
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${late.join("|")})$`) }, ({ path }) => ({
      path: `./${path}.cjs`,
      external: true,
    })),
};

const common = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20.19",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
};

rmSync("dist", { recursive: true, force: true });
const builds = await Promise.all([
  build({
    ...common,
    entryPoints,
    external,
    splitting: true,
    format: "esm",
    mainFields: ["module", "main"],
    // Bundled CommonJS libraries still require Node's builtins.
    banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
    plugins: [requireLate],
  }),
  build({ ...common, entryPoints: late.map((name) => ({ in: name, out: name })), outExtension: { ".js": ".cjs" } }),
]);
const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const explorerInputs = await bundleExplorer("dist/explorer.json");
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices([...inputs, ...explorerInputs]));
const outputs = Object.assign({}, ...builds.map(({ metafile }) => metafile.outputs));
writeFileSync("dist/runtime-files.json", JSON.stringify(runtimeFiles(outputs)));
chmodSync("dist/cli.js", 0o755);
