import { dirname, sep } from "node:path";
import { isTypeScriptFile } from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import type { Project } from "../../project/discovery/index.js";
import { isInside, parentPath } from "../../project/files/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import type { ImportingFile } from "../../project/imports/index.js";

/** A file that imports, as the running program sees it. */
export interface RunningImporter extends ImportingFile {
  /** "package": it resolves as Node has it. "unchecked": `check` doesn't read it either. */
  readonly standing: "policed" | "unchecked" | "package";
  /** Files with the same context get the same answer to every specifier. */
  readonly context: string;
}

export function describeImporter(
  project: Project,
  path: string,
  moduleAt: (reference: ModuleReference, isTest: boolean) => ResolvedModule | undefined,
): RunningImporter {
  // Node names the current folder as the importer of what `--import` preloads. That is an entry point, like the script.
  if (path.endsWith(sep)) {
    return { ...describeImporter(project, `${path}[preload]`, moduleAt), standing: "unchecked", context: path };
  }
  if (project.modules.ownerOf(path).kind === "package") {
    return { file: path, module: undefined, isTest: false, standing: "package", context: dirname(path) };
  }
  const file = project.tree.sourceOf(project.tree.canonical(path));
  const owner = project.modules.ownerOf(file);
  const isTest = owner.kind === "module" && project.isTestFile(owner.reference, file);
  const module = owner.kind === "module" ? moduleAt(owner.reference, isTest) : undefined;
  const isInNoLayer = owner.kind !== "none" && !module;
  const standing = isInNoLayer || isIgnored(project, file) ? "unchecked" : "policed";
  const tsconfigs = project.tsconfigs.including(file).map((tsconfig) => tsconfig.file);
  const context = [dirname(file), isTest, standing, isTypeScriptFile(file), ...tsconfigs].join("\0");
  return { file, module, isTest, standing, context };
}

function isIgnored(project: Project, file: string): boolean {
  if (!project.settings.ignore || !isInside(project.root, file)) return false;
  for (let path = file; path !== project.root; path = parentPath(path)!) if (project.ignores(path)) return true;
  return false;
}
