import { resolve } from "node:path";
import { DESCRIPTOR_FILE, IMAGE_FILE } from "../../core/descriptor/index.js";
import type { LayerSettings, Lookup, ModuleReference } from "../../core/descriptor/index.js";
import { diagnostic } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { childPath, findPaths, foldersUpFrom, isInside } from "../files/index.js";
import type { Project } from "./project.js";
import { walkFolders } from "./walk.js";
import type { WalkedFolder } from "./walk.js";

/** A configured layer, before resolution. */
export interface LayerPlan {
  readonly name: string;
  readonly parents: readonly string[];
  readonly lookup: Lookup;
  readonly modules: readonly ModuleReference[];
  /** For a plugin folder, whose modules are read when it is opened. */
  readonly plugins?: { readonly folder: string; readonly settings: LayerSettings };
}

export interface Discovery {
  readonly layers: readonly LayerPlan[];
  /** The folders of modules that no layer takes in. */
  readonly unlayered: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

const DEFAULT_LAYER = "main";
const NEAR_MISS = /^\.?module[-_. ]?info\.(json[c5]?(\.txt|\.json)?|ya?ml)$/i;

/** Finds the project's modules and sorts them into its layers. */
export function discover(project: Project): Discovery {
  const roots = [...new Set([...rootsAmong(project.folders), ...project.modules.defined])];
  for (const root of roots) project.modules.mark(root);
  const diagnostics = project.folders.flatMap((folder) => nearMisses(project, folder));

  const settings = project.settings.layers;
  if (!settings) {
    const modules = roots.map((root) => project.modules.at(root));
    return {
      layers: [{ name: DEFAULT_LAYER, parents: [], lookup: "parent-first", modules }],
      unlayered: [],
      diagnostics,
    };
  }

  const pluginFolderOf = (plugins: string): string => {
    const folder = resolve(project.root, plugins);
    return project.tree.realPath(folder) ?? folder;
  };
  const pluginFolders = settings.flatMap(({ plugins }) => (plugins === undefined ? [] : pluginFolderOf(plugins)));
  const isPlugin = (root: string): boolean => pluginFolders.some((folder) => folder !== root && isInside(folder, root));
  const unlayered = new Set(roots.filter((root) => !isPlugin(root)));
  const walked = new Set(roots);
  const taken = new Set<string>();

  let previous: string[] = [];
  const layers = settings.map((layer): LayerPlan => {
    const plan = { name: layer.name, parents: layer.parents ?? previous, lookup: layer.lookup ?? "parent-first" };
    if (layer.plugins !== undefined) {
      return { ...plan, modules: [], plugins: { folder: pluginFolderOf(layer.plugins), settings: layer } };
    }
    previous = [layer.name];
    // The first layer to match a module has it, so a later layer can take the rest with one wide glob.
    const matched = rootsMatching(project, layer.modules ?? [], walked).filter(
      (root) => !taken.has(root) && !isPlugin(root),
    );
    for (const root of matched) {
      taken.add(root);
      unlayered.delete(root);
    }
    return { ...plan, modules: matched.map((root) => project.modules.at(root)) };
  });
  return { layers, unlayered: [...unlayered], diagnostics };
}

/** The modules in the folders that `globs` match, from the project's root. */
export function findModulesMatching(project: Project, globs: readonly string[]): ModuleReference[] {
  return rootsMatching(project, globs).map((root) => project.modules.at(root));
}

/** The modules nested in the folder `root`. */
export function findModulesBelow(project: Project, root: string): ModuleReference[] {
  const nested = rootsAmong(walkFolders(project, root)).filter((each) => each !== root);
  return nested.map((each) => project.modules.at(each));
}

function rootsAmong(folders: readonly WalkedFolder[]): string[] {
  return folders
    .filter(({ listing }) => (listing.get(DESCRIPTOR_FILE) ?? "folder") !== "folder")
    .map(({ path }) => path);
}

/** A glob may name an ignored folder, but "**" finds only what was `walked`, if that is given. */
function rootsMatching(project: Project, globs: readonly string[], walked?: ReadonlySet<string>): string[] {
  const excluded = globs.filter((glob) => glob.startsWith("!"));
  const roots = globs
    .filter((glob) => !glob.startsWith("!"))
    .flatMap((written) => {
      const glob = written.replace(/\/(module-info\.json)?$/, "") || ".";
      const named = resolve(project.root, glob);
      // A folder's own name may have characters that mean something in a glob.
      if (excluded.length === 0 && project.modules.hasDescriptor(named)) return [named];

      const endless = glob.includes("**") && !glob.includes("node_modules");
      const ignore = endless ? ["**/node_modules/**"] : [];
      const folders = findPaths(project.root, [glob, ...excluded], { only: "folders", ignore });
      if (glob.endsWith("**")) folders.unshift(resolve(project.root, glob.slice(0, -2)));
      return folders.filter((folder) => !endless || !walked || walked.has(folder));
    })
    .filter(
      (folder) => project.modules.hasDescriptor(folder) && !project.ignores(folder) && !isInImage(project, folder),
    )
    .flatMap((folder) => project.tree.realPath(folder) ?? []);
  return [...new Set(roots)];
}

function isInImage({ root, tree }: Project, folder: string): boolean {
  return foldersUpFrom(folder).some((each) => !isInside(each, root) && tree.isFile(childPath(each, IMAGE_FILE)));
}

function nearMisses(project: Project, { path, listing, ignores }: WalkedFolder): Diagnostic[] {
  if (listing.has(DESCRIPTOR_FILE)) return [];
  const faults: Diagnostic[] = [];
  for (const name of listing.keys()) {
    if (!NEAR_MISS.test(name) || ignores(name)) continue;
    const file = project.label(childPath(path, name));
    const message = `${file} looks like a descriptor, but is not read under that name`;
    const hint = `name it ${DESCRIPTOR_FILE}, which may have comments; if it is none, add it to "ignore" in mortise.config.json`;
    faults.push(diagnostic("invalid-descriptor", { message, hint, file, line: 1, column: 1 }));
  }
  return faults;
}
