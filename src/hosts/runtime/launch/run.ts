import { runMain } from "node:module";
import { diagnostic } from "../../../core/diagnostics/index.js";
import type { MortiseError } from "../../../core/diagnostics/index.js";
import { findModuleFile, Project } from "../../../project/discovery/index.js";
import { descriptorOf, inDescriptor } from "../../../core/graph/index.js";
import { Policy, printWarning } from "../../hooks/index.js";
import { rejectIdleModule } from "../../../project/layers/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { LiveApplication } from "../application/live-application.js";
import type { LiveModule } from "../layers/live-module.js";
import { rejectFaults } from "../layers/resolution.js";
import { describeFailure } from "./describe-failure.js";
import { isSwitchedOn } from "./environment.js";
import { loadProject } from "./load-project.js";
import { ProcessEnd } from "./process-end.js";
import { printEvents } from "./trace.js";

export interface RunOptions {
  readonly module: string;
  /** Where the project is, and which other roots to resolve. Both are for a run that scans. */
  readonly root?: string;
  readonly add?: readonly string[];
  /** The program's arguments. */
  readonly args: readonly string[];
  readonly trace?: boolean;
  readonly warn?: boolean;
}

/** Rejects if there is nothing sound to run. A module that fails to start is reported here, and ends the process. */
export async function run(options: RunOptions, resolved?: ProjectGraph): Promise<void> {
  const { module, add, root } = options;
  if (options.trace || isSwitchedOn("MORTISE_TRACE")) printEvents();
  const graph = resolved ?? loadProject(Project.open({ root }), { module, add });
  const policy = Policy.of(graph.project.settings.rules, options.warn || isSwitchedOn("MORTISE_WARN"));
  const application = new LiveApplication(graph, { policy, embedded: false });
  const main = mainFileOf(application.module(module));
  process.argv = [process.argv[0]!, main ?? process.argv[1]!, ...options.args];

  const end = new ProcessEnd(application);
  end.closeOnSignals();
  try {
    await application.start();
  } catch (error) {
    if (end.hasBegun) return;
    if ((error as Partial<MortiseError>).code !== "start-failed") throw error;
    printWarning(describeFailure(error));
    // What the failed activator had opened may be all that keeps the process alive.
    process.exit(1);
  }
  end.closeWhenIdle();
  // Outside of any promise, so that Node treats the file, and what it throws, just as one that it started itself.
  if (main) setImmediate(() => application.isOpen && runMain(main));
}

function mainFileOf(module: LiveModule): string | undefined {
  const { tree, project } = module.home;
  const { reference } = module.resolved;
  const { main } = module.descriptor;
  rejectIdleModule(tree.graph, module.resolved);
  if (main === undefined) return undefined;

  const file = findModuleFile(project.tree, reference, main);
  if (file) return file;
  const fault = diagnostic("missing-file", {
    message: `the main file of ${module.name}, ${module.labelOf(main)}, does not exist`,
    hint: `create it, or correct "main" in ${descriptorOf(reference)}`,
    ...inDescriptor(reference, ["main"], main),
  });
  // No rule can make a missing file run.
  rejectFaults(project.root, new Policy({}), [fault]);
  return undefined;
}
