import { isBuiltin } from "node:module";
import { basename } from "node:path";
import { isModuleName } from "../../core/descriptor/index.js";
import type { Project } from "../../project/discovery/index.js";
import type { Candidate } from "./repository/candidates.js";

/** A name for each candidate that can't take the one in its package.json: it has none, or another module has it. */
export function inventNames(
  project: Project,
  candidates: readonly Candidate[],
  existing: readonly string[],
): Map<string, string> {
  const taken = new Set(existing);
  const depthOf = (folder: string): number => project.label(folder).split("/").length;
  // The shallowest keeps a shared name: deep namesakes are mostly fixtures.
  const nameless = candidates
    .toSorted((a, b) => Number(!a.name) - Number(!b.name) || depthOf(a.folder) - depthOf(b.folder))
    .filter(({ folder }) => {
      const name = project.manifests.in(folder)?.fields.name;
      return !(typeof name === "string" && isModuleName(name) && taken.size < taken.add(name).size);
    });

  // A module's name wins over a package's, so a folder called "react" must not become the module "react".
  const isFree = (name: string, folder: string): boolean =>
    isModuleName(name) &&
    name !== "mortise" &&
    !isBuiltin(name) &&
    !taken.has(name) &&
    !project.knowsPackage(name) &&
    !project.manifests.installed(folder, name);

  const names = new Map<string, string>();
  for (const { folder, name: declared } of nameless) {
    for (const name of namesFor(declared, folder === project.root ? basename(folder) : project.label(folder))) {
      if (!isFree(name, folder)) continue;
      taken.add(name);
      names.set(folder, name);
      break;
    }
  }
  return names;
}

/** The name that its tool knows it by, then "card", then "src.card" and so on up the path, then numbers. */
function* namesFor(declared: string | undefined, path: string): Generator<string> {
  if (declared !== undefined) yield declared;
  const steps = path.split("/").map((step) => {
    const unaccented = step.normalize("NFD").replace(/\p{M}/gu, "");
    return (
      unaccented
        .replace(/[^\w.-]+/g, "-")
        .replace(/^[.-]+|-+$/g, "")
        .slice(0, 100) || "module"
    );
  });
  for (let count = 1; count <= steps.length; count++) yield steps.slice(-count).join(".");
  for (let number = 2; ; number++) yield `${steps.at(-1)}-${number}`;
}
