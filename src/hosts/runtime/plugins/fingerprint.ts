import { join } from "node:path";
import { DESCRIPTOR_FILE, isLoadableFile } from "../../../core/descriptor/index.js";
import type { PluginSource, Project } from "../../../project/discovery/index.js";
import { isInside, stampOf } from "../../../project/files/index.js";
import { ownFilesOf } from "../layers/pinned-sources.js";

// A fingerprint changes when a plugin does. Other files, such as a log that it writes in its folder, don't count.

/** The part to take before the plugin is read, so that a change in between is never taken for seen. */
export function stampOfEntry({ tree }: Project, path: string): string {
  return fileStamp(tree.isFile(path) ? path : join(path, DESCRIPTOR_FILE));
}

export function stampOfContent(project: Project, { isArchive, reference }: PluginSource): string {
  if (isArchive || !reference) return "";
  const { root, descriptor } = reference;
  const resources = descriptor.resources && join(root, descriptor.resources);
  const files = ownFilesOf(project, root).filter(
    (file) => isLoadableFile(file) || (resources && isInside(resources, file)),
  );
  const packages = [...descriptor.requires.map(({ module }) => module), ...reference.dependencies].flatMap((name) =>
    ["package.json", DESCRIPTOR_FILE].map((file) => join(root, "node_modules", name, file)),
  );
  return [...files.sort(), ...packages].map(fileStamp).join("\0");
}

/** However lately the file has changed: no stamp at all would count as a change, and reload a plugin for nothing. */
function fileStamp(file: string): string {
  return `${file} ${stampOf(file, Infinity)}`;
}
