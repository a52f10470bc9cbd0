// Bundles the explorer's browser code into one asset, which only `mortise graph --format html` reads.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licenceNotices } from "./licence-notices.js";

/** Gives the files that went into it. */
export async function bundleExplorer(file) {
  const { outputFiles, metafile } = await build({
    entryPoints: {
      script: "src/tools/explorer/browser/main.tsx",
      style: "src/tools/explorer/browser/styles/index.css",
    },
    outdir: "dist",
    write: false,
    bundle: true,
    minify: true,
    format: "iife",
    target: ["chrome110", "firefox115", "safari16"],
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
  const textOf = (name) => outputFiles.find(({ path }) => path.endsWith(name)).text;
  // dagre comes with graphlib built in.
  const inputs = [...Object.keys(metafile.inputs), "node_modules/@dagrejs/graphlib"];
  const licences = licenceNotices(inputs);
  writeFileSync(file, JSON.stringify({ script: textOf("script.js"), style: textOf("style.css"), licences }));
  return inputs;
}
