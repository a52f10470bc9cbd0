import { isProviderDefinition } from "../../../core/kernel/index.js";
import type { Application, BootOptions } from "../../../core/kernel/index.js";
import { Project } from "../../../project/discovery/index.js";
import { Policy, preloadAddons } from "../../hooks/index.js";
import { LiveApplication } from "../application/live-application.js";
import { badOption, isTextList, pathOption, rejectUnknownOptions } from "../options.js";
import { loadProject } from "./launch.js";
import { tellThreads } from "./threads.js";

export async function boot(options: BootOptions): Promise<Application> {
  rejectUnknownOptions(options, ["root", "module", "add", "fakes", "warn", "timeout"]);
  const { root, module, add = [], fakes = [], warn = false, timeout } = options;
  if (!isTextList(add)) throw badOption("add", add, "a list of module names");
  if (!Array.isArray(fakes) || !fakes.every(isProviderDefinition)) {
    throw badOption("fakes", fakes, "a list of what defineProvider gives");
  }

  await preloadAddons();
  const project = Project.open({ root: root === undefined ? undefined : pathOption("root", root) });
  const unbound = fakes.map(({ service }) => service.id);
  const graph = loadProject(project, module === undefined ? undefined : { module, add, unbound });
  const policy = Policy.of(project.settings.rules, warn);
  const application = new LiveApplication(graph, { policy, embedded: true, fakes, timeout });
  // For a thread that is given `mortise/register`.
  tellThreads({ launch: { root: project.root, warn, trace: false } });
  await application.start();
  return application;
}
