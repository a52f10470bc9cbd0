// Runs programs that open folders as closable layers, through the public API.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { repository } from "../../support/project.js";

// Nothing of mortise is loaded until the first `open`, so that a program without one shows what plain Node does.
const OPEN = `let booting;
async function open(folder, parent) {
  const app = await (booting ??= import(${JSON.stringify(pathToFileURL(join(repository, "dist/index.js")))}).then(({ boot }) => boot()));
  const layer = await (parent?.layer ?? app.layers[0]).open({ modules: [folder] });
  return { layer, import: (file) => layer.module(folder).import("./" + file), close: () => layer.close() };
}`;

// These tests are about how code runs, and not about who may import it.
const PROJECT = {
  "mortise.config.json": {
    layers: [{ name: "boot", modules: ["boot"] }],
    rules: { "not-readable": "off", "not-exported": "off" },
  },
  ...Object.fromEntries(["boot", "host", "layer"].map((name) => [`${name}/module-info.json`, { name }])),
};

/** Runs `program`, an ES module with `open(folder, parent)` in scope. The folder is "layer" or "host". */
export function run(project, program, flags = []) {
  project.write({ ...PROJECT, "run.mjs": `${OPEN}\n${program}` });
  return project.node([...flags, "run.mjs"]);
}
