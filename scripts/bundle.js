// Bundles src/ into dist/. Loading the libraries file by file would cost more than a whole check.
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { bundleAdapters } from "./bundle-adapters.js";
import { bundleExplorer } from "./bundle-explorer.js";
import { builtinsWithoutFacades, importBeside, oneChunkFor, requireBeside } from "./bundle-plugins.js";
import { bundlePortable } from "./bundle-portable.js";
import { bundleTypeScript } from "./bundle-typescript.js";
import { licenceNotices } from "./licence-notices.js";
import { runtimeEntries } from "./runtime-entries.js";
import { runtimeFiles } from "./runtime-files.js";

const entryPoints = {
  index: "src/index.ts",
  cli: "src/cli/bin.ts",
  ...runtimeEntries,
  eslint: "src/tools/eslint/index.ts",
};

// These share no state with the rest, and start sooner with only what they use.
const threads = {
  "unchanged-check": "src/cli/check/unchanged-check.ts",
  "hook-thread": "src/hosts/hooks/node/hook-thread.ts",
};

// Only what users must install is a dependency: native addons, and what is large and rarely needed. The rest is bundled.
const external = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies);

// Required on first use. In files of their own, a run without globs doesn't even read them.
const late = ["fast-glob", "picomatch"];

// Nearly every command needs all of these stages.
const foundation = [
  "core/diagnostics",
  "core/descriptor",
  "core/graph",
  "project/files",
  "project/discovery",
  "project/layers",
  "project/imports",
];

const common = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20.19",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
};

const esModules = {
  ...common,
  external,
  format: "esm",
  mainFields: ["module", "main"],
  // Bundled CommonJS libraries still require Node's builtins.
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
};
// These have to start soonest, and Node's loader of ES modules takes its time. `precompiled.ts` loads the first.
const scripts = {
  "usual-check": "src/cli/check/usual-check.ts",
  "scan-worker": "src/tools/check/sources/scan-worker.ts",
};

const plugins = [requireBeside(late), builtinsWithoutFacades];

rmSync("dist", { recursive: true, force: true });
const builds = await Promise.all([
  build({
    ...esModules,
    entryPoints,
    splitting: true,
    plugins: [...plugins, importBeside("unchanged-check"), oneChunkFor(foundation)],
  }),
  build({ ...esModules, entryPoints: threads, plugins }),
  build({
    ...esModules,
    entryPoints: scripts,
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    banner: {},
    define: { "import.meta.url": "bundleUrl" },
    // `check --types` is no usual check.
    external: [...external, "../../tools/types/index.js"],
    minifyWhitespace: true,
    // Half of all projects have a glob for picomatch, and in here it starts from bytecode too.
    plugins: [requireBeside(["fast-glob"]), builtinsWithoutFacades],
  }),
  build({ ...common, entryPoints: late.map((name) => ({ in: name, out: name })), outExtension: { ".js": ".cjs" } }),
]);
const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
inputs.push(...bundleTypeScript("dist/typescript"));
inputs.push(...(await bundlePortable("dist/portable")));
inputs.push(...(await bundleAdapters({ ...esModules, plugins })));
const explorerInputs = await bundleExplorer("dist/explorer.json");
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices([...inputs, ...explorerInputs]));
const outputs = Object.assign({}, ...builds.map(({ metafile }) => metafile.outputs));
writeFileSync("dist/runtime-files.json", JSON.stringify(runtimeFiles(outputs)));
chmodSync("dist/cli.js", 0o755);
