import { isBuiltin } from "node:module";
import { join } from "node:path";
import { diagnostic } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { declaredDependencies } from "../../../project/discovery/index.js";
import type { Manifest, Project } from "../../../project/discovery/index.js";
import { isJsonObject } from "../../../project/files/index.js";

/** Who needs which package under which name. All folders are real paths. */
export class PackageGraph {
  readonly #project: Project;
  readonly #needs = new Map<string, Map<string, string>>();

  constructor(project: Project) {
    this.#project = project;
  }

  get requirers(): string[] {
    return [...this.#needs.keys()];
  }

  needsOf(requirer: string): ReadonlyMap<string, string> {
    return this.#needs.get(requirer) ?? new Map();
  }

  add(requirer: string, name: string, folder: string): void {
    const needs = this.#needs.get(requirer) ?? new Map<string, string>();
    if (!needs.has(name)) this.#needs.set(requirer, needs.set(name, folder));
  }

  /**
   * Adds the dependencies and peers that Node would find for the installed package at `root`, which may load any of
   * them. Gives their folders, and the names of those that it can't do without but that aren't installed.
   */
  addDependenciesOf(root: string): { readonly found: string[]; readonly missing: string[] } {
    const { manifests, tree } = this.#project;
    const manifest = manifests.in(root);
    const missing: string[] = [];
    for (const name of runtimeDependenciesOf(manifest)) {
      const folder = manifests.installed(root, name);
      // Yarn names a folder even for a package that is only for other platforms.
      if (folder !== undefined && tree.isFolder(folder)) this.add(root, name, folder);
      else if (isListedIn(manifest, "dependencies", name) && !mayBeAbsent(manifest, name)) missing.push(name);
    }
    return { found: [...this.needsOf(root).values()], missing };
  }
}

/** Sorted. Types don't run, and "mortise" is always the image's own. */
export function runtimeDependenciesOf(manifest: Manifest | undefined): string[] {
  const { bundleDependencies, bundledDependencies, peerDependenciesMeta } = manifest?.fields ?? {};
  const names = [
    ...declaredDependencies(manifest, "runtime"),
    // Neither needs an entry elsewhere: npm unpacks what is bundled, and knex names its drivers only as optional.
    ...namesIn(bundleDependencies ?? bundledDependencies),
    ...namesIn(peerDependenciesMeta),
  ];
  return [...new Set(names)].filter(isRuntimePackage).sort();
}

function namesIn(field: unknown): string[] {
  if (Array.isArray(field)) return field.map(String);
  return isJsonObject(field) ? Object.keys(field) : [];
}

export function isRuntimePackage(name: string): boolean {
  // A name ends up in a path of the image, and a package.json may say anything.
  return name !== "mortise" && !name.startsWith("@types/") && /^(@[^/\\]+\/)?[^./\\][^/\\]*$/.test(name);
}

/** Whether whoever wrote `manifest` expects to run without the package. */
export function mayBeAbsent(manifest: Manifest | undefined, name: string): boolean {
  const peers = manifest?.fields.peerDependenciesMeta;
  const peer = isJsonObject(peers) ? peers[name] : undefined;
  return (
    isListedIn(manifest, "optionalDependencies", name) || (isJsonObject(peer) && !!peer.optional) || isBuiltin(name)
  );
}

function isListedIn(manifest: Manifest | undefined, field: string, name: string): boolean {
  const listed = manifest?.fields[field];
  return isJsonObject(listed) && Object.hasOwn(listed, name);
}

/** `folder` is that of a package.json that lists the package. */
export function notInstalled(project: Project, needer: string, name: string, folder?: string): Diagnostic {
  const needsYarn = !process.versions.pnp && project.tree.isFile(join(project.root, ".pnp.cjs"));
  return diagnostic("module-not-found", {
    message: `${needer} needs the package ${name}, which ${needsYarn ? "only Yarn can find" : "is not installed"}`,
    hint: needsYarn
      ? "the project uses Plug'n'Play, so run `yarn mortise link`"
      : "install the project's dependencies, and link again",
    ...(folder !== undefined && { file: project.label(join(folder, "package.json")), pointer: ["dependencies", name] }),
  });
}
