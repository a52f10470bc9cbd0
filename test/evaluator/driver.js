// Runs programs through the evaluator. Only opener.js knows the API of the stage.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { repository } from "../support/project.js";

/** Bundles a file, and gives the bundle's URL. It lies below node_modules, where it finds the addons. */
export function bundle(entry) {
  const cache = join(repository, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "evaluator-"));
  after(() => rmSync(folder, { recursive: true, force: true }));
  const outfile = join(folder, "bundle.mjs");
  buildSync({ entryPoints: [join(repository, entry)], outfile, bundle: true, format: "esm", platform: "node" });
  return pathToFileURL(outfile).href;
}

/** Gives a function that runs `program`, an ES module with `open(folder)` in scope, in a project. */
export function createRunner() {
  const opener = bundle("test/evaluator/opener.js");
  return (project, program, flags = []) => {
    project.write({ "run.mjs": `import { open } from ${JSON.stringify(opener)};\n${program}` });
    return project.node([...flags, "run.mjs"]);
  };
}
