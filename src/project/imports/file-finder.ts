import { dirname, extname, join } from "node:path";
import { entryFieldsOf, extensionTwinsOf } from "../../core/descriptor/index.js";
import { findModuleFile } from "../discovery/index.js";
import type { Project } from "../discovery/index.js";
import { childPath, relativePath } from "../files/index.js";

const EXTENSIONS = [
  ".ts",
  ".tsx",
  ".js",
  ".jsx",
  ".mts",
  ".mjs",
  ".cts",
  ".cjs",
  ".json",
  ".d.ts",
  ".vue",
  ".svelte",
  ".node",
];

/**
 * The real file that the absolute `path` of an import stands for, as TypeScript and bundlers see it: with an extension
 * added or swapped, as a folder's entry, or as the source of something not yet built.
 */
export function findImportedFile(project: Project, path: string, suffixes: readonly string[] = []): string | undefined {
  return (
    asFile(project, path) ??
    withSuffix(project, path, suffixes) ??
    asFolder(project, path) ??
    asBuildTwin(project, path)
  );
}

export function asFolder(project: Project, folder: string): string | undefined {
  if (!project.tree.isFolder(folder)) return undefined;
  const manifest = project.manifests.in(folder);
  const entries = manifest ? entryFieldsOf(manifest.fields) : [];
  // What runs comes before its types; for access, twins are one file.
  for (const { path } of entries.sort((a, b) => a.conditions.length - b.conditions.length)) {
    const file = asFile(project, join(folder, path)) ?? asBuildTwin(project, join(folder, path));
    if (file) return file;
  }
  return asFile(project, childPath(folder, "index"));
}

function asFile({ tree }: Project, path: string): string | undefined {
  for (const twin of extensionTwinsOf(path)) {
    const file = tree.realFile(twin);
    if (file) return file;
  }
  for (const extension of EXTENSIONS) {
    const file = tree.realFile(path + extension);
    if (file) return file;
  }
  // TypeScript reads the types of "a.css" from "a.d.css.ts".
  const extension = extname(path);
  return extension ? tree.realFile(`${path.slice(0, -extension.length)}.d${extension}.ts`) : undefined;
}

function withSuffix(project: Project, path: string, suffixes: readonly string[]): string | undefined {
  const stem = path.replace(/\.[jt]sx?$/, "");
  const candidates = suffixes.flatMap((suffix) => [stem + suffix, childPath(stem, `index${suffix}`)]);
  return candidates.map((candidate) => asFile(project, candidate)).find(Boolean);
}

function asBuildTwin(project: Project, path: string): string | undefined {
  const owner = project.modules.ownerOfFolder(dirname(path));
  if (owner.kind !== "module" || owner.reference.layouts.length === 0) return undefined;
  const inModule = `./${relativePath(owner.reference.root, path)}`;
  const spellings = [inModule, `${inModule}.js`, `${inModule}/index.js`];
  return spellings.map((spelling) => findModuleFile(project.tree, owner.reference, spelling)).find(Boolean);
}
