// Bundles src/ into dist/. Loading the libraries file by file would cost more than a whole check.
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { bundleExplorer } from "./bundle-explorer.js";
import { licenceNotices } from "./licence-notices.js";

const entryPoints = {
  index: "src/index.ts",
  cli: "src/cli/bin.ts",
  "scan-worker": "src/check/sources/scan-worker.ts",
  register: "src/register.ts",
  "hook-thread": "src/hooks/node/hook-thread.ts",
  worker: "src/runtime/isolation/worker-main.ts",
  eslint: "src/eslint/index.ts",
};

// Native addons can't be bundled; the others are large and rarely needed.
const external = ["oxc-parser", "oxc-resolver", "oxc-transform", "tar", "yaml"];

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints,
  external,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  // Bundled CommonJS libraries still require Node's builtins.
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
});
const explorerInputs = await bundleExplorer("dist/explorer.json");
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices([...Object.keys(metafile.inputs), ...explorerInputs]));
chmodSync("dist/cli.js", 0o755);
