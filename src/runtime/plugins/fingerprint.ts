import { statSync } from "node:fs";
import { join } from "node:path";
import { DESCRIPTOR_FILE } from "../../descriptor/index.js";
import type { PluginSource, Project } from "../../discovery/index.js";
import { isInside } from "../../files/index.js";
import { filesBelow, LOADABLE_FILE } from "../layers/pinned-sources.js";

// A fingerprint changes when a plugin does. Other files, such as a log that it writes in its folder, don't count.

/** The part to take before the plugin is read, so that a change in between is never taken for seen. */
export function stampOfEntry(path: string): string {
  return [path, stampOf(path), stampOf(join(path, DESCRIPTOR_FILE))].join("\0");
}

export function stampOfContent(project: Project, { isArchive, reference }: PluginSource): string {
  if (isArchive || !reference) return "";
  const { root, descriptor } = reference;
  const resources = descriptor.resources && join(root, descriptor.resources);
  const files = filesBelow(project, root).filter(
    (file) => LOADABLE_FILE.test(file) || (resources && isInside(resources, file)),
  );
  const packages = [...descriptor.requires.map(({ module }) => module), ...reference.dependencies].flatMap((name) =>
    ["package.json", DESCRIPTOR_FILE].map((file) => join(root, "node_modules", name, file)),
  );
  return [...files.sort(), ...packages].map((file) => file + stampOf(file)).join("\0");
}

function stampOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? `:${stats.ino}:${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}` : "";
  } catch {
    return "";
  }
}
