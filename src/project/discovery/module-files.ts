import { join } from "node:path";
import { extensionTwinsOf, isDeclarationFile, twinsOf } from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import type { FileTree } from "../files/index.js";

/** The real path of the file that a descriptor's `path` stands for: that file or, where it is missing, a twin. */
export function findModuleFile(
  tree: FileTree,
  module: Pick<ModuleReference, "root" | "layouts">,
  path: string,
): string | undefined {
  const firstOf = (candidates: readonly string[]): string | undefined => {
    for (const candidate of candidates) {
      const file = tree.realFile(join(module.root, candidate));
      if (file) return file;
    }
    return undefined;
  };
  // Layouts cost reading a tsconfig, and mostly the file is right there.
  const beside = extensionTwinsOf(path).filter((twin) => twin === path || !isDeclarationFile(twin));
  return firstOf(beside) ?? firstOf(twinsOf(path, module.layouts));
}
