// The entry point of a thread that the program starts. It may be required, so nothing here awaits at the top level.
import { restoreGraph } from "../../../project/layers/index.js";
import { entryFileOf, preloadAddons } from "../../hooks/index.js";
import { nodeLoader } from "../../node-internals/index.js";
import { runningApplications } from "../application/module-of.js";
import { Program } from "./program.js";
import { parentOfThread } from "./threads.js";

const { launch, snapshot, script } = parentOfThread()!;

// A thread that has `--import mortise/register` is set up already.
if (runningApplications().length === 0) new Program(launch, restoreGraph(snapshot!)).startWithoutActivators();

if (script?.startsWith("data:")) {
  process.argv.splice(1, 1);
  // mortise-ignore dynamic-import: it is the program's
  void import(script);
} else if (script) {
  const file = entryFileOf(script) ?? script;
  process.argv[1] = file;
  // Outside of any promise, so that Node treats the file, and what it throws, just as one that it started itself.
  void preloadAddons().then(() => setImmediate(() => nodeLoader.runMain(file)));
}
