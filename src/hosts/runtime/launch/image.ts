// The entry point that the main.mjs of a linked image calls.
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { realFolder } from "../../../project/discovery/index.js";
import { readImageFile } from "../../../project/image/index.js";
import { restoreGraph } from "../../../project/layers/index.js";
import { rejectOtherRuntimes } from "../../hooks/index.js";
import { settingsOf } from "./launch.js";
import { exitWith } from "./program.js";
import { runModule } from "./run.js";

/** Does what `mortise run` does, with the graph that is stored beside the file at the URL `entry`. */
export async function runImage(entry: string): Promise<void> {
  try {
    // First, since Deno would ask for leave to read the image.
    rejectOtherRuntimes();
    const root = realFolder(dirname(fileURLToPath(entry)));
    const { module, graph } = readImageFile(root);
    await runModule({ ...settingsOf(), root, isImage: true, module }, restoreGraph(graph), process.argv.slice(2));
  } catch (error) {
    exitWith(error);
  }
}
