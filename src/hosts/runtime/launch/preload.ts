import { existsSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { isMainThread, workerData } from "node:worker_threads";
import { IMAGE_FILE, PROJECT_FILE } from "../../../core/descriptor/index.js";
import { Project } from "../../../project/discovery/index.js";
import { isInside } from "../../../project/files/index.js";
import { restoreGraph } from "../../../project/layers/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { preloadAddons, RUNNING_COPY } from "../../hooks/index.js";
import { runningApplications } from "../application/module-of.js";
import { graphOf, loadProject, settingsOf } from "./launch.js";
import type { Launch } from "./launch.js";
import { exitWith, Program } from "./program.js";
import { parentOfThread } from "./threads.js";

/** What `node --import mortise/register` does. Threads inherit that flag, but the modules start only once. */
export async function preload(): Promise<void> {
  // A forked file that imports this asks to be a whole application, as one does that is given the flag.
  if (isMainThread) await Program.withoutActivators?.start({ closesOnSignals: false });
  // The thread of an isolated layer is set up by its host, and a program that imports this may be under `run`.
  if (workerData?.isolatedLayer || runningApplications().length > 0) return;
  await preloadAddons();
  if (!isMainThread) return new Program(...findLaunch()).startWithoutActivators();
  try {
    const [launch, graph] = findLaunch();
    // The script may be a tool with its own use for signals, so they are left alone unless a grace time asks for them.
    const goesOn = await new Program(launch, graph).start({ closesOnSignals: launch.graceMs !== undefined });
    // The process is ending, and the script must not begin.
    if (!goesOn) await new Promise(() => {});
  } catch (error) {
    exitWith(error);
  }
}

function findLaunch(): [Launch, ProjectGraph] {
  const settings = settingsOf();
  // In an image, this copy of mortise is node_modules/mortise.
  const image = resolve(dirname(fileURLToPath(RUNNING_COPY)), "../../..");
  if (!process.env.MORTISE_ROOT && existsSync(join(image, IMAGE_FILE))) {
    const launch = { ...settings, root: image, isImage: true };
    return [launch, graphOf(launch)];
  }

  const parent = parentOfThread();
  const project = findProject(parent?.launch.root, parent ? parent.script : process.argv[1]);
  if (parent?.launch.root !== project.root)
    return [{ ...settings, root: project.root }, loadProject(project, undefined)];
  const { snapshot, launch } = parent;
  const isWhole = snapshot !== undefined && launch.module === undefined;
  const whole = { ...launch, warn: launch.warn || settings.warn, module: undefined };
  return [whole, isWhole ? restoreGraph(snapshot) : loadProject(project, undefined)];
}

/** The project at `root` or else of the current folder, unless the script is plainly another's. */
function findProject(root: string | undefined, script: string | undefined): Project {
  if (process.env.MORTISE_ROOT && !root) return Project.open({ root: process.env.MORTISE_ROOT });
  const here = Project.open({ root });
  const path = script && resolve(script);
  if (!path || path.includes(`${sep}node_modules${sep}`) || !existsSync(path)) return here;
  if (root && isInside(root, path)) return here;
  const there = Project.open({ from: path });
  return !isInside(here.root, path) || existsSync(join(there.root, PROJECT_FILE)) ? there : here;
}
