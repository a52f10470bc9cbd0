import { dirname } from "node:path";
import type { Checker } from "../../check/index.js";
import type { Project } from "../../../project/discovery/index.js";
import type { Contents, Part } from "./contents.js";
import { isPublished } from "./contents.js";
import { isRuntimePackage, runtimeDependenciesOf } from "./package-graph.js";

/**
 * A package that is declared but never imported is most likely loaded by its name, as drivers and transports are. One
 * that is imported, but only for types, by tests or by code that stays behind, is known not to be needed.
 */
export class DeclaredPackages {
  readonly #project: Project;
  /** The packages that are imported, by the folder of the importing module and of the nearest package.json. */
  readonly #imported = new Map<string | undefined, Set<string>>();

  constructor({ graph, files }: Checker) {
    this.#project = graph.project;
    for (const { importer, imports } of files.values()) {
      const names = imports
        // A package that is only referred to, as by a URL, is not brought by any import.
        .flatMap(({ scanned, landings }) => (scanned.via === "url" ? [] : landings))
        .flatMap((landing) => (landing.kind === "package" ? landing.name : []));
      if (names.length === 0) continue;
      const manifest = graph.project.manifests.nearest(dirname(importer.file));
      for (const folder of [importer.module?.reference.root, manifest?.folder]) {
        this.#imported.set(folder, new Set([...(this.#imported.get(folder) ?? []), ...names]));
      }
    }
  }

  /** The packages that `part` declares and that no import has brought: those to take along, and those to leave. */
  unimportedOf(part: Part, contents: Contents, hasComputedImport: boolean): { taken: string[]; left: string[] } {
    const { manifests, modules } = this.#project;
    // A published package has been given all that it declares.
    if (!part.reference && isPublished(part.root)) return { taken: [], left: [] };
    const required = (part.reference?.descriptor.requires ?? []).filter(({ test }) => !test);
    const declared = new Set([
      ...required.map(({ module }) => module).filter(isRuntimePackage),
      ...runtimeDependenciesOf(manifests.in(part.root)),
    ]);
    const packages = [...declared].filter((name) => {
      const folder = manifests.installed(part.root, name);
      return folder !== undefined && !modules.hasDescriptor(folder) && !contents.packages.needsOf(part.root).has(name);
    });
    const isStatic = (name: string): boolean => required.some((each) => each.module === name && each.static);
    const isIdle = (name: string): boolean =>
      !hasComputedImport && (isStatic(name) || !!this.#imported.get(part.root)?.has(name));
    return { taken: packages.filter((name) => !isIdle(name)), left: packages.filter(isIdle) };
  }
}
