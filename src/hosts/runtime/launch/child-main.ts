// The entry point that a cluster worker or a forked file of the program preloads.
import type { ChildSetup } from "./children.js";
import { graphOf } from "./launch.js";
import { exitWith, Program } from "./program.js";
import { isMainThread } from "node:worker_threads";

// Threads inherit the flag, but have an entry point of their own.
if (isMainThread) {
  // What this process forks gets a preload of its own, or none.
  const place = process.execArgv.indexOf(`--import=${import.meta.url}`);
  if (place >= 0) process.execArgv.splice(place, 1);

  const { launch, isClusterWorker } = JSON.parse(new URL(import.meta.url).searchParams.get("setup")!) as ChildSetup;
  try {
    const program = new Program(launch, graphOf(launch));
    if (!isClusterWorker) program.startWithoutActivators();
    // If the process is ending, its script must not begin.
    else if (!(await program.start({ closesOnSignals: true }))) await new Promise(() => {});
  } catch (error) {
    exitWith(error);
  }
}
