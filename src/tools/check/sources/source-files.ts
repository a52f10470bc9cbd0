import { dirname, join } from "node:path";
import { isDeclarationFile, isTypeScriptFile, twinsOf } from "../../../core/descriptor/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { walkFolders } from "../../../project/discovery/index.js";
import type { Project, WalkedFolder } from "../../../project/discovery/index.js";
import { childPath, relativePath } from "../../../project/files/index.js";
import type { ImportingFile } from "../../../project/imports/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { isScannedFile } from "../../../project/scan/index.js";

/** The project's folders, and those of configured modules and plugins that git ignores or that lie elsewhere. */
export function checkedFolders({ project, discovery, plugins }: ProjectGraph): readonly WalkedFolder[] {
  const configured = [
    ...discovery.layers.flatMap(({ modules }) => modules),
    ...plugins.flatMap(({ isArchive, reference }) => (reference && !isArchive ? reference : [])),
  ];
  const isInstalled = (root: string): boolean => /[/\\]node_modules[/\\]/.test(root.slice(project.root.length));
  const unwalked = new Set(configured.map(({ root }) => root).filter((root) => !isInstalled(root)));
  for (const { path } of project.folders) unwalked.delete(path);
  if (unwalked.size === 0) return project.folders;

  const folders = new Map(project.folders.map((folder) => [folder.path, folder]));
  for (const root of unwalked) {
    if (!folders.has(root)) for (const folder of walkFolders(project, root)) folders.set(folder.path, folder);
  }
  return [...folders.values()];
}

const sourceFiles = new WeakMap<WalkedFolder, readonly string[]>();

/** Code, style sheets and MDX. Asked for twice, and testing names against what git ignores is slow. */
export function sourceFilesIn(folder: WalkedFolder): readonly string[] {
  let files = sourceFiles.get(folder);
  if (!files) {
    const paths: string[] = [];
    folder.listing.forEach((kind, name) => {
      // A link is checked where its target lies, since that is whose file it is.
      if (kind === "file" && isScannedFile(name) && !folder.ignores(name)) paths.push(childPath(folder.path, name));
    });
    sourceFiles.set(folder, (files = paths));
  }
  return files;
}

/** Who the real path `file` imports as; nothing if its imports are not to be judged. */
export function importerAt(
  graph: ProjectGraph,
  file: string,
  folder: string = dirname(file),
): ImportingFile | undefined {
  const { project } = graph;
  const owner = project.modules.ownerOfFolder(folder);
  if (owner.kind !== "module")
    return owner.kind === "none" ? { file, folder, module: undefined, isTest: false } : undefined;
  const module = graph.moduleAt(owner.reference);
  if (!module || module.reference.broken || isBuildOutput(project, module.reference, file)) return undefined;
  const isTest = project.isTestFile(module.reference, file);
  return { file, folder, module, isTest, builtinCap: graph.builtinCapOf(module) };
}

/** Output that git doesn't ignore would repeat its source's findings, but only once built. */
function isBuildOutput({ tree }: Project, reference: ModuleReference, file: string): boolean {
  // Asking for the layouts reads the module's tsconfig.
  if ((isTypeScriptFile(file) && !isDeclarationFile(file)) || reference.layouts.length === 0) return false;
  const { root, layouts } = reference;
  const path = `./${relativePath(root, file)}`;
  const building = layouts.filter(({ outDir }) => path.startsWith(outDir));
  const isSource = (twin: string): boolean =>
    !building.some(({ outDir }) => twin.startsWith(outDir)) && tree.isFile(join(root, twin));
  return building.length > 0 && twinsOf(path, building).some(isSource);
}
