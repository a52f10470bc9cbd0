import { basename } from "node:path";
import { counted, listed } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { parentPath } from "../../../project/files/index.js";
import { isSourceFile } from "../../../project/scan/index.js";
import { sourceFilesIn } from "../../check/index.js";
import { literalGlob } from "../settings/globs.js";

const SOURCE_FOLDERS = ["src", "app", "source", "lib"];

/** Folders whose subfolders are each a part of the application. */
const GROUPS = /^(features|modules|domains|products|packages|libs|apps|entities|widgets|contexts)$/;

/** What lies beside the sources and is no part of the program. */
const BESIDE = /^(\..*|_*(tests?|mocks?|e2e|cypress|fixtures)_*|docs?|examples?|scripts|public|static|dist|build|out)$/;

const MOST_NAMED = 8;

/** Says which folders in no module yet to make modules of, and how; nothing if there is none. */
export function proposal(project: Project): string | undefined {
  const sizes = codeSizes(project);
  const childrenOf = (folder: string): string[] => [...sizes.keys()].filter((each) => parentPath(each) === folder);
  const top = childrenOf(project.root).filter((folder) => !BESIDE.test(basename(folder)));
  const total = top.reduce((sum, folder) => sum + sizes.get(folder)!, 0);

  const globs: string[] = [];
  const modules: string[] = [];
  const split = (folder: string): void => {
    const children = childrenOf(folder);
    globs.push(`${literalGlob(project.label(folder))}/*`);
    modules.push(...children);
    children.filter((child) => isGroup(child, folder)).forEach(split);
  };
  // A source folder that holds most of the code, such as Angular's src/app or SvelteKit's src/lib, is split too.
  const isGroup = (folder: string, above: string): boolean => {
    const isBulk = sizes.get(folder)! * 2 > (above === project.root ? total : sizes.get(above)!);
    const name = basename(folder);
    // A router's folders are addresses, and no parts.
    const isRouter = name === "app" && !!project.manifests.listing(folder, "next");
    return (
      childrenOf(folder).length > 1 && !isRouter && (GROUPS.test(name) || (SOURCE_FOLDERS.includes(name) && isBulk))
    );
  };
  for (const folder of top) {
    if (isGroup(folder, project.root) || (basename(folder) === "src" && childrenOf(folder).length > 0)) split(folder);
    else {
      globs.push(literalGlob(project.label(folder)));
      modules.push(folder);
    }
  }

  if (modules.length === 0) return undefined;
  const names = modules.sort((a, b) => sizes.get(b)! - sizes.get(a)!).map((folder) => project.label(folder));
  const shown =
    names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names;
  const command = `mortise init ${globs.map((glob) => `"${glob}"`).join(" ")}`;
  return `${counted(names.length, "folder")} could be modules: ${listed(shown)}. To take them, run: ${command}`;
}

/** How many source files each folder has, with those below it. Those of modules don't count. */
function codeSizes({ folders, root, modules }: Project): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const folder of folders) {
    const { length } =
      modules.ownerOfFolder(folder.path).kind === "module" ? [] : sourceFilesIn(folder).filter(isSourceFile);
    for (let path = folder.path; length > 0 && path !== root; path = parentPath(path)!)
      sizes.set(path, (sizes.get(path) ?? 0) + length);
  }
  return sizes;
}
