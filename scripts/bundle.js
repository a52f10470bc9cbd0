// Bundles src/ into dist/. Loading the libraries file by file would cost more than a whole check.
import { chmodSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const entryPoints = {
  index: "src/index.ts",
  cli: "src/cli/bin.ts",
  register: "src/register.ts",
  "hook-thread": "src/hooks/node/hook-thread.ts",
  worker: "src/runtime/isolation/worker-main.ts",
};

// Native addons can't be bundled; the others are large and rarely needed.
const external = ["oxc-parser", "oxc-resolver", "oxc-transform", "tar", "yaml"];

function licenceNotices(inputs) {
  const folders = new Set(inputs.map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]).filter(Boolean));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version}\n\n${file ? readFileSync(`${folder}/${file}`, "utf8").trim() : license}\n`;
  });
}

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
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices(Object.keys(metafile.inputs)).join("\n---\n\n"));
chmodSync("dist/cli.js", 0o755);
