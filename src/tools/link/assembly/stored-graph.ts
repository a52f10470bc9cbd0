import { posix, resolve } from "node:path";
import { DESCRIPTOR_FILE } from "../../../core/descriptor/index.js";
import type { ModuleReference, ProjectSettings } from "../../../core/descriptor/index.js";
import type { LayerPlan, Project } from "../../../project/discovery/index.js";
import { formatImageFile } from "../../../project/image/index.js";
import { ProjectGraph, snapshotOf } from "../../../project/layers/index.js";
import { isPatchWanted } from "../contents/contents.js";
import type { Contents } from "../contents/contents.js";
import type { Selection } from "../selection/select-modules.js";
import type { ImagePaths } from "./image-paths.js";

/** The text of the image's description. `outputs` says what the sources were compiled to. */
export function storedGraph(
  { root: module, graph, configured }: Selection,
  contents: Contents,
  paths: ImagePaths,
  outputs: ReadonlyMap<string, string>,
): string {
  const { project, discovery } = graph;
  const fromRoot = (path: string): string => posix.relative(paths.of(project.root), paths.of(path)) || ".";
  const stored = (reference: ModuleReference): ModuleReference => ({
    ...(graph.moduleAt(reference)?.reference ?? reference),
    root: paths.of(reference.root),
    file: posix.join(fromRoot(reference.root), DESCRIPTOR_FILE),
  });
  const isHosted = (root: string): boolean => contents.parts.get(root)?.isOpened === false;
  const storedPlan = ({ modules, plugins, ...plan }: LayerPlan): LayerPlan => ({
    ...plan,
    modules: modules.filter(({ root }) => isHosted(root)).map(stored),
    ...(plugins && {
      plugins: {
        folder: paths.of(plugins.folder),
        settings: { ...plugins.settings, plugins: fromRoot(plugins.folder) },
      },
    }),
  });

  const { layers, conditions } = snapshotOf(new ProjectGraph({ ...graph, layers: configured }));
  const compiled = [...outputs].filter(([source]) => !contents.partOf(source)?.isOpened);
  return formatImageFile({
    module,
    graph: {
      root: paths.of(project.root),
      settings: storedSettings(project, contents, graph, fromRoot),
      discovery: {
        layers: discovery.layers.map(storedPlan),
        unlayered: discovery.unlayered.filter(isHosted).map((root) => paths.of(root)),
        diagnostics: [],
      },
      standIns: {
        links: Object.fromEntries(storedLinks(contents, paths)),
        compiled: Object.fromEntries(compiled.map(([source, output]) => [paths.of(source), paths.of(output)])),
      },
      conditions,
      layers: layers.map((layer) => ({ ...layer, modules: layer.modules.map(stored) })),
    },
  });
}

/** The project's own links, and the places in node_modules that stand for a package that runs from elsewhere. */
function storedLinks(contents: Contents, paths: ImagePaths): [string, string][] {
  const own = [...contents.links]
    .filter(([, target]) => paths.has(target))
    .map(([path, target]): [string, string] => [paths.of(path), paths.of(target)]);
  const packages = [...paths.layout.places].flatMap(([root, places]) =>
    places.filter((place) => place !== paths.of(root)).map((place): [string, string] => [place, paths.of(root)]),
  );
  return [...own, ...packages];
}

/** Without the layers, which are stored resolved. */
function storedSettings(
  project: Project,
  contents: Contents,
  graph: ProjectGraph,
  fromRoot: (path: string) => string,
): ProjectSettings {
  const { services, rules, tests, ignore, virtual, tags, constraints, cycles, patch = {} } = project.settings;
  const patches = Object.entries(patch)
    .filter(([name]) => isPatchWanted(name, graph, contents))
    .map(([name, { resources, ...rest }]) => {
      if (resources === undefined) return [name, rest];
      const folder = resolve(project.root, resources);
      return [name, { ...rest, resources: fromRoot(project.tree.realPath(folder) ?? folder) }];
    });
  return { services, rules, tests, ignore, virtual, tags, constraints, cycles, patch: Object.fromEntries(patches) };
}
