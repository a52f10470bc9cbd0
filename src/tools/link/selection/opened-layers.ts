import { resolve } from "node:path";
import type { CheckedFile } from "../../check/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { findModulesBelow, findModulesMatching, listPlugins, readPlugin } from "../../../project/discovery/index.js";
import type { PluginSource, Project } from "../../../project/discovery/index.js";
import { isInside, readSource } from "../../../project/files/index.js";
import { openedModuleGlobs, openedPluginFolders, pathsBeside } from "../literal-paths.js";

/** The plugins and modules that get their layers only when the program runs. */
export class OpenedLayers {
  /** Real paths, unless the folder isn't there yet. */
  readonly pluginFolders = new Set<string>();
  readonly archives: PluginSource[] = [];
  /** The real folders of the plugins that are links, with the links. */
  readonly linkedPlugins = new Map<string, string>();
  /** The entries of plugin folders that are links to something outside of the project. */
  readonly refusedLinks: string[] = [];
  /** By root, with the reason. */
  readonly modules = new Map<string, { readonly reference: ModuleReference; readonly reason: string }>();
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  /** Gives the modules that are new. */
  addPluginFolder(path: string): ModuleReference[] {
    const project = this.#project;
    const folder = project.tree.realPath(path) ?? path;
    if (this.pluginFolders.has(folder)) return [];
    this.pluginFolders.add(folder);

    return listPlugins(project, folder).flatMap((entry) => {
      const real = project.tree.realPath(entry) ?? entry;
      if (real !== entry && !isInside(project.root, real)) {
        this.refusedLinks.push(entry);
        return [];
      }
      const plugin = readPlugin(project, entry);
      if (real !== entry && !plugin.isArchive) this.linkedPlugins.set(real, entry);
      const references = plugin.reference ? [plugin.reference, ...plugin.nested] : [];
      if (plugin.isArchive) this.archives.push(plugin);
      else if (plugin.reference) this.#add(references, `a plugin in ${project.label(folder)}`);
      return references;
    });
  }

  /** Adds what `file` opens by a path that it spells out, and gives the modules that are new. */
  addOpenedBy({ importer: { file }, scan }: CheckedFile): ModuleReference[] {
    const project = this.#project;
    const text = scan.fault ? "" : readSource(file);
    const named = openedPluginFolders(text).map((path) => resolve(project.root, path));
    const beside = text.includes(".openPlugins(") ? pathsBeside(file, text, scan) : [];
    const folders = [...named, ...beside.filter((path) => this.#holdsPlugins(path))].filter(
      (folder) => isInside(project.root, folder) && !isInside(folder, file),
    );

    const matched = openedModuleGlobs(text).flatMap((globs) => findModulesMatching(project, globs));
    const modules = matched.flatMap((reference) => [reference, ...findModulesBelow(project, reference.root)]);
    this.#add(modules, `opened by ${project.label(file)}`);
    return [...modules, ...folders.flatMap((folder) => this.addPluginFolder(folder))];
  }

  #holdsPlugins(folder: string): boolean {
    const { modules, tree } = this.#project;
    return listPlugins(this.#project, folder).some((entry) => tree.isFile(entry) || modules.hasDescriptor(entry));
  }

  #add(references: readonly ModuleReference[], reason: string): void {
    for (const reference of references) this.modules.set(reference.root, { reference, reason });
  }
}
