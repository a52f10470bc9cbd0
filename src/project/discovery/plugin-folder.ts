import { basename } from "node:path";
import { DESCRIPTOR_FILE } from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import { diagnostic } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { childPath } from "../files/index.js";
import { findModulesBelow } from "./discover.js";
import { fileDiagnostic } from "./file-faults.js";
import { unpackArchive } from "./plugin-archive.js";
import type { Project } from "./project.js";

/** One entry of a plugin folder. */
export interface PluginSource {
  /** The folder or tarball. */
  readonly path: string;
  readonly isArchive: boolean;
  /** The module's name or, if it has no readable descriptor, the entry's. */
  readonly name: string;
  readonly reference: ModuleReference | undefined;
  /** Modules in its subfolders, which it may require. */
  readonly nested: readonly ModuleReference[];
  /** Why it can't be a plugin. Faults of the descriptor itself come with its resolution. */
  readonly faults: readonly Diagnostic[];
}

const ARCHIVE = /\.(tgz|tar\.gz)$/;

/** The folders and tarballs in `folder`, and in its "@scope" folders, sorted. */
export function listPlugins(project: Project, folder: string): string[] {
  const names = [...project.tree.list(folder).keys()].filter(
    (name) => !name.startsWith(".") && name !== "node_modules",
  );
  return names.sort().flatMap((name) => {
    const path = childPath(folder, name);
    if (!project.tree.isFolder(path)) return ARCHIVE.test(name) && project.tree.isFile(path) ? [path] : [];
    return name.startsWith("@") && !project.modules.hasDescriptor(path) ? listPlugins(project, path) : [path];
  });
}

export function readPlugin(project: Project, path: string): PluginSource {
  const isArchive = project.tree.isFile(path);
  const entry = { path, isArchive, name: basename(path).replace(ARCHIVE, ""), reference: undefined, nested: [] };
  const label = project.label(path);

  let root: string | undefined;
  try {
    root = isArchive ? unpackArchive(project.root, path) : project.tree.realPath(path);
  } catch (fault) {
    return { ...entry, faults: [fileDiagnostic("invalid-descriptor", label, fault)] };
  }
  if (isArchive && root !== undefined) project.tree.forgetAbove(root);
  if (root === undefined || !project.modules.hasDescriptor(root)) {
    const message = `the plugin ${label} has no ${DESCRIPTOR_FILE}`;
    const hint = isArchive
      ? `add it to "files" in the plugin's package.json`
      : "finish copying it, or move it out of the plugin folder";
    return { ...entry, faults: [diagnostic("invalid-descriptor", { message, hint, file: label })] };
  }
  const reference = project.modules.at(root, `${label}/${DESCRIPTOR_FILE}`);
  return { ...entry, name: reference.descriptor.name, reference, nested: findModulesBelow(project, root), faults: [] };
}
