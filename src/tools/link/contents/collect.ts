import { resolve } from "node:path";
import type { Checker } from "../../check/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { Findings } from "../findings.js";
import type { Selection } from "../selection/select-modules.js";
import { CodeCollector } from "./code-collector.js";
import { Contents, isPatchWanted } from "./contents.js";
import { DeclaredPackages } from "./declared-packages.js";
import { startingFilesOf } from "./entry-files.js";
import { FilePicker } from "./file-picker.js";
import { ImportTracer } from "./import-tracer.js";
import { PackageGraph } from "./package-graph.js";
import { PartCollector } from "./part-collector.js";

/** Finds the files and packages of the selected modules, compiles their code, and reports what would fail. */
export function collectContents(checker: Checker, selection: Selection, findings: Findings): Contents {
  const { root, graph, configured, reasons, opened } = selection;
  const { project } = graph;
  const contents = new Contents(new PackageGraph(project), opened.pluginFolders, opened.linkedPlugins);
  const picker = new FilePicker(project, contents, findings);
  const parts = new PartCollector(graph, contents, picker, findings);
  const tracer = new ImportTracer(graph, checker.graph, picker.escapes, findings);
  const code = new CodeCollector({ project, contents, findings, picker, parts, tracer });

  const hosts = configured.flatMap(({ configuration }) => configuration.modules);
  for (const { reference } of hosts) parts.addModule(reference, reasons.get(reference.root)!);
  for (const archive of opened.archives) parts.addArchive(archive);
  for (const path of opened.refusedLinks) findings.omit("link", path);
  for (const { reference, reason } of opened.modules.values()) parts.addOpenedModule(reference, reason);
  for (const [name, { resources }] of Object.entries(project.settings.patch ?? {})) {
    const folder = resources === undefined ? undefined : project.tree.realPath(resolve(project.root, resources));
    if (folder !== undefined && isPatchWanted(name, graph, contents)) picker.pickResources(folder, folder);
  }

  code.loadReachedFrom(hosts.flatMap(({ name, reference }) => startingFilesOf(project, reference, name === root)));
  reportCheckedFaults(checker, hosts, code.reached, findings);
  code.loadTheRest();

  const declared = new DeclaredPackages(checker);
  // Each round may add parts, which the loop then comes to.
  for (const part of contents.parts.values()) {
    const { taken, left } = declared.unimportedOf(part, contents, code.withComputedImport.has(part.root));
    for (const name of taken) parts.need(part.root, name, `declared by ${part.name}`);
    for (const name of left) findings.omit("package", name);
    code.loadTheRest();
  }
  return contents;
}

/** What only the checker finds: names in a descriptor that lead nowhere, and services that are used undeclared. */
function reportCheckedFaults(
  checker: Checker,
  hosts: readonly ResolvedModule[],
  reached: ReadonlySet<string>,
  findings: Findings,
): void {
  const descriptors = new Set(hosts.map(({ reference }) => reference.file));
  for (const found of checker.diagnostics()) {
    const isFatal =
      found.code === "undeclared-use"
        ? reached.has(resolve(checker.graph.project.root, found.file!))
        : (found.code === "missing-file" || found.code === "missing-export") && descriptors.has(found.file);
    if (isFatal && findings.wouldThrow(found)) findings.report(found, { fatal: true });
  }
}
