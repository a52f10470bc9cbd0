import { existsSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { PROJECT_FILE } from "../../../core/descriptor/index.js";
import { MortiseError, ResolutionError } from "../../../core/diagnostics/index.js";
import { Project } from "../../../project/discovery/index.js";
import { isInside } from "../../../project/files/index.js";
import { Policy, printWarning } from "../../hooks/index.js";
import { LiveApplication } from "../application/live-application.js";
import { runningApplications } from "../application/module-of.js";
import { describeFailure } from "./describe-failure.js";
import { isSwitchedOn } from "./environment.js";
import { loadProject } from "./load-project.js";
import { ProcessEnd } from "./process-end.js";
import { printEvents } from "./trace.js";

/** What `node --import mortise/register` does. Threads inherit that flag, but the modules start only once. */
export async function preload(): Promise<void> {
  // Not imported: `run` shares this file's chunk, and has no use for threads.
  const { isMainThread, workerData } = process.getBuiltinModule("node:worker_threads");
  // The thread of an isolated layer is set up by its host, and a program that imports this may be under `run`.
  if (workerData?.isolatedLayer || runningApplications().length > 0) return;
  if (isSwitchedOn("MORTISE_TRACE")) printEvents();
  try {
    const project = findProject();
    const policy = Policy.of(project.settings.rules, isSwitchedOn("MORTISE_WARN"));
    const application = new LiveApplication(loadProject(project, undefined), { policy, embedded: false });
    const end = new ProcessEnd(application);
    if (isMainThread) await application.start();
    end.closeWhenIdle();
  } catch (error) {
    if (!isMainThread || !(error instanceof MortiseError)) throw error;
    printWarning(describeFailure(error));
    process.exit(error instanceof ResolutionError || error.code === "start-failed" ? 1 : 2);
  }
}

/** The project of the current folder, unless the script is plainly another's. */
function findProject(): Project {
  if (process.env.MORTISE_ROOT) return Project.open({ root: process.env.MORTISE_ROOT });
  const here = Project.open();
  const script = process.argv[1] && resolve(process.argv[1]);
  if (!script || script.includes(`${sep}node_modules${sep}`) || !existsSync(script)) return here;
  const there = Project.open({ from: script });
  return !isInside(here.root, script) || existsSync(join(there.root, PROJECT_FILE)) ? there : here;
}
