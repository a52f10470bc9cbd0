import { resolve } from "node:path";
import { PROJECT_FILE } from "../../core/descriptor/index.js";
import { diagnostic, didYouMean, quoted } from "../../core/diagnostics/index.js";
import type { Diagnostic, JsonPointer } from "../../core/diagnostics/index.js";
import type { ProjectGraph } from "../../project/layers/index.js";

/** Entries of the project file that apply to nothing. A slip in one would otherwise pass in silence. */
export function settingFaults(graph: ProjectGraph): Diagnostic[] {
  if (graph.modules.some(({ reference }) => reference.broken)) return [];
  return [...patchFaults(graph), ...serviceFaults(graph)];
}

function unused(name: string, what: string, candidates: Iterable<string>, pointer: JsonPointer): Diagnostic {
  return diagnostic("unused-setting", {
    message: `the project file names ${quoted(name)} in "${pointer[0]}", but there is no such ${what}`,
    hint: didYouMean(name, candidates) ?? "remove it, unless it is for a module that the program opens later",
    file: PROJECT_FILE,
    pointer,
    module: "",
    target: name,
  });
}

function patchFaults(graph: ProjectGraph): Diagnostic[] {
  const { settings, tree, root } = graph.project;
  return Object.entries(settings.patch ?? {}).flatMap(([module, { resources }]) => {
    if (!graph.referenceNamed(module))
      return unused(
        module,
        "module",
        graph.modules.map(({ name }) => name),
        ["patch", module, ""],
      );
    if (resources === undefined || tree.isFolder(resolve(root, resources))) return [];
    return diagnostic("missing-file", {
      message: `the patch of ${module} names ${resources} in "resources", but there is no such folder`,
      hint: "create it, or correct the path; it starts at the project's root",
      file: PROJECT_FILE,
      pointer: ["patch", module, "resources"],
      module,
      target: resources,
    });
  });
}

function serviceFaults({ project, modules, discovery }: ProjectGraph): Diagnostic[] {
  if (!project.settings.services) return [];
  const descriptors = [...modules, ...discovery.unlayered.map((root) => project.modules.at(root))].map(
    ({ descriptor }) => descriptor,
  );
  const provisions = descriptors.flatMap(({ provides }) => provides);
  const services = new Set([...provisions, ...descriptors.flatMap(({ uses }) => uses)].map(({ service }) => service));

  return Object.entries(project.settings.services).flatMap(([service, choices]) => {
    if (!services.has(service)) return unused(service, "service", services, ["services", service, ""]);
    const ids = provisions.filter((provision) => provision.service === service).map(({ id }) => id);
    return (["prefer", "disable"] as const).flatMap((key) =>
      (choices[key] ?? []).flatMap((id, index) =>
        ids.includes(id) ? [] : unused(id, `provider of ${service}`, ids, ["services", service, key, index]),
      ),
    );
  });
}
