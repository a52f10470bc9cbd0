import { quoted } from "../../core/diagnostics/index.js";
import { declaredDependencies } from "../../project/discovery/index.js";
import type { Project } from "../../project/discovery/index.js";
import { childPath } from "../../project/files/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";

/** The workspace modules that a module requires and its package.json lacks: npm won't link them, or build them first. */
export function unlistedDependencies(project: Project, { name, edges, reference }: ResolvedModule): string[] {
  const manifest = project.manifests.in(reference.root);
  if (!manifest || manifest.fault) return [];
  const listed = declaredDependencies(manifest, "all");
  return edges.flatMap(({ requirement, target }) => {
    const packageName = target && project.manifests.in(target.reference.root)?.fields.name;
    if (
      typeof packageName !== "string" ||
      listed.includes(packageName) ||
      target!.reference.root.includes("node_modules")
    )
      return [];
    const field = requirement.test || requirement.static ? "devDependencies" : "dependencies";
    return `${name} requires ${requirement.module}, which its package.json lacks: add ${quoted(packageName)} to ${field} in ${project.label(childPath(reference.root, "package.json"))}`;
  });
}
