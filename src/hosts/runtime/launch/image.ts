// The entry point that the main.mjs of a linked image calls.
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { MortiseError, ResolutionError } from "../../../core/diagnostics/index.js";
import { realFolder } from "../../../project/discovery/index.js";
import { printWarning } from "../../hooks/index.js";
import { readImageFile } from "../../../project/image/index.js";
import { restoreGraph } from "../../../project/layers/index.js";
import { describeFailure } from "./describe-failure.js";
import { run } from "./run.js";

/** Does what `mortise run` does, with the graph that is stored beside the file at the URL `entry`. */
export async function runImage(entry: string): Promise<void> {
  try {
    const { module, graph } = readImageFile(realFolder(dirname(fileURLToPath(entry))));
    if (Object.keys(graph.standIns.compiled).length > 0) process.setSourceMapsEnabled(true);
    await run({ module, args: process.argv.slice(2) }, restoreGraph(graph));
  } catch (error) {
    if (!(error instanceof MortiseError)) throw error;
    printWarning(describeFailure(error));
    process.exitCode = error instanceof ResolutionError ? 1 : 2;
  }
}
