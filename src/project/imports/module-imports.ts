import { dirname, join, resolve } from "node:path";
import { chooseTargets, exportsOfManifest, isDeclarationFile, matchSubpath } from "../../core/descriptor/index.js";
import type { ExportTarget, ModuleReference, SubpathMatch } from "../../core/descriptor/index.js";
import { findModuleFile } from "../discovery/index.js";
import type { Project } from "../discovery/index.js";
import { relativePath } from "../files/index.js";
import { findImportedFile } from "./file-finder.js";
import { landingOfFile } from "./landing.js";
import type { Landing } from "./landing.js";

type PackageFolder = Pick<ModuleReference, "root" | "layouts">;

/** Where a module's name and a subpath lead: through its descriptor, whether or not it is linked or built. */
export function landInModule(
  project: Project,
  reference: ModuleReference,
  subpath: string,
  conditions: readonly string[],
): Landing {
  const match = matchSubpath(reference.descriptor.exports, subpath);
  const file =
    (match && firstFile(project, reference, match.targets, conditions)) ??
    (match?.targets.length ? undefined : publishedFile(project, reference, subpath, conditions));
  if (file === undefined) {
    if (!match || !isMissingSource(reference, match)) return { kind: "module", reference, subpath };
    const hint = `${reference.descriptor.name} exports ${match.entry.subpath}, but has no ${match.targets[0]?.path}`;
    return { kind: "unresolved", hint };
  }
  const landing = landingOfFile(project, file);
  // An export can't speak for a file that a nested module owns.
  return landing.kind === "module" && landing.reference.root === reference.root
    ? { ...landing, reference, subpath }
    : landing;
}

/** A `path` in a module's output folder, while there is no such folder, is judged as it will be after the build. */
export function unbuiltLanding(project: Project, path: string): Landing | undefined {
  const owner = project.modules.ownerOfFolder(dirname(path));
  if (owner.kind !== "module") return undefined;
  const { reference } = owner;
  const [top = "", ...below] = relativePath(reference.root, path).split("/");
  const isOutput = top === "dist" || reference.layouts.some(({ outDir }) => outDir.startsWith(`./${top}/`));
  if (!isOutput || below.length === 0 || project.tree.isFolder(join(reference.root, top))) return undefined;
  return { kind: "module", reference, path: `./${top}/${below.join("/")}` };
}

function firstFile(
  project: Project,
  reference: PackageFolder,
  targets: readonly ExportTarget[],
  conditions: readonly string[],
): string | undefined {
  let typesOnly: string | undefined;
  for (const path of chooseTargets(targets, conditions)) {
    const file =
      findModuleFile(project.tree, reference, path) ?? findImportedFile(project, resolve(reference.root, path));
    if (file && (conditions.includes("types") || !isDeclarationFile(file))) return file;
    typesOnly ??= file;
  }
  return typesOnly;
}

/** The file that other tools would find under a subpath, by package.json alone. */
export function publishedFile(
  project: Project,
  reference: PackageFolder,
  subpath: string,
  conditions: readonly string[],
): string | undefined {
  const published = exportsOfManifest(project.manifests.in(reference.root)?.fields ?? {}) ?? [];
  const targets = matchSubpath(published, subpath)?.targets ?? [];
  const path = subpath === "." ? join(reference.root, "index") : resolve(reference.root, subpath);
  return firstFile(project, reference, targets, conditions) ?? findImportedFile(project, path);
}

/** A pattern matches any name, so a slip in it shows only as a missing file. Built files may just not be built yet. */
function isMissingSource({ layouts, origins }: ModuleReference, { entry, targets }: SubpathMatch): boolean {
  const mayBeBuilt = ({ path }: ExportTarget): boolean =>
    layouts.some(({ outDir }) => path.startsWith(outDir)) ||
    (origins.exports !== "descriptor" && !dirname(path).startsWith("./src"));
  return entry.subpath.includes("*") && !entry.to && targets.length > 0 && !targets.some(mayBeBuilt);
}
