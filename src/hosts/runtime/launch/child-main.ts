// The entry point that a cluster worker or a forked file of the program preloads.
import { isMainThread } from "node:worker_threads";
import { preloadAddons } from "../../hooks/index.js";
import { runningApplications } from "../application/module-of.js";
import type { ChildSetup } from "./children.js";
import { graphOf } from "./launch.js";
import { exitWith, Program } from "./program.js";

// Threads inherit the flag, but have an entry point of their own. An earlier preload may have imported `register`.
if (isMainThread && runningApplications().length === 0) {
  // What this process forks gets a preload of its own, or none.
  const place = process.execArgv.indexOf(`--import=${import.meta.url}`);
  if (place >= 0) process.execArgv.splice(place, 1);

  const { launch, isClusterWorker } = JSON.parse(new URL(import.meta.url).searchParams.get("setup")!) as ChildSetup;
  await preloadAddons();
  try {
    const program = new Program(launch, graphOf(launch));
    if (!isClusterWorker) program.startWithoutActivators();
    // If the process is ending, its script must not begin.
    else if (!(await program.start({ closesOnSignals: true }))) await new Promise(() => {});
  } catch (error) {
    exitWith(error);
  }
}
