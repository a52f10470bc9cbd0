import { join } from "node:path";
import { diagnostic } from "../../../core/diagnostics/index.js";
import { descriptorOf, inDescriptor } from "../../../core/graph/index.js";
import { findModuleFile, Project } from "../../../project/discovery/index.js";
import { rejectIdleModule } from "../../../project/layers/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { Policy } from "../../hooks/index.js";
import { nodeLoader } from "../../node-internals/index.js";
import { rejectFaults } from "../layers/resolution.js";
import { loadProject, settingsOf } from "./launch.js";
import type { Launch, LaunchFlags } from "./launch.js";
import { applyNodeFlags } from "./node-flags.js";
import type { NodeFlags } from "./node-flags.js";
import { Program } from "./program.js";

export interface RunOptions extends LaunchFlags, NodeFlags {
  readonly module: string;
  readonly root?: string;
  /** Other modules to resolve. */
  readonly add?: readonly string[];
  /** The program's arguments. */
  readonly args: readonly string[];
}

/** Rejects if there is nothing sound to run. A module that fails to start is reported here, and ends the process. */
export async function run({ module, root, add, args, ...flags }: RunOptions): Promise<void> {
  applyNodeFlags(flags);
  const settings = settingsOf(flags);
  const project = Project.open({ root });
  await runModule({ ...settings, root: project.root, module, add }, loadProject(project, { module, add }), args);
}

export async function runModule(
  launch: Launch & { readonly module: string },
  graph: ProjectGraph,
  args: readonly string[],
): Promise<void> {
  const program = new Program(launch, graph);
  const main = mainFileOf(graph, program.application.module(launch.module).name);
  process.argv = [process.argv[0]!, main ?? process.argv[1]!, ...args];
  const goesOn = await program.start({ closesOnSignals: true });
  // Outside of any promise, so that Node treats the file, and what it throws, just as one that it started itself.
  if (goesOn && main) setImmediate(() => program.application.isOpen && nodeLoader.runMain(main));
}

function mainFileOf(graph: ProjectGraph, name: string): string | undefined {
  const { project } = graph;
  const module = graph.modules.findLast((each) => each.name === name)!;
  const { reference } = module;
  const { main } = module.descriptor;
  rejectIdleModule(graph, module);
  if (main === undefined) return undefined;

  const file = findModuleFile(project.tree, reference, main);
  if (file) return file;
  const fault = diagnostic("missing-file", {
    message: `the main file of ${name}, ${project.label(join(reference.root, main))}, does not exist`,
    hint: `create it, or correct "main" in ${descriptorOf(reference)}`,
    ...inDescriptor(reference, ["main"], main),
  });
  // No rule can make a missing file run.
  rejectFaults(project.root, new Policy({}), [fault]);
  return undefined;
}
