import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as OxcResolver from "oxc-resolver";
import { splitSpecifier } from "../descriptor/index.js";
import type { Project } from "../discovery/index.js";
import { Inputs } from "../files/index.js";

// Packages whose files lie in the project: links, aliases and workspaces.

/** The real folder that the nearest package.json with the dependency `name` points it at, installed or not. */
export function declaredFolderOf(project: Project, from: string, name: string): string | undefined {
  const listing = project.manifests.listing(from, name);
  if (!listing) return undefined;
  const path = /^(?:link:|file:|portal:|workspace:(?=\.))(.+)$/.exec(listing.wanted)?.[1];
  if (path !== undefined) return project.tree.realPath(resolve(listing.manifest.folder, path));
  const alias = /^workspace:(@?[^@]+)@/.exec(listing.wanted)?.[1];
  return alias === undefined ? undefined : project.packageNamed(alias)?.folder;
}

/** Finds the file behind a linked plain package, by the whole of Node's and the bundlers' rules. */
export class LinkedPackageResolver {
  readonly #resolvers = new Map<string, OxcResolver.ResolverFactory>();

  /** `home` is the package's real folder, and `from` the importer's. */
  resolve(home: string, from: string, specifier: string, conditions: readonly string[]): string | undefined {
    Inputs.noteUnknown();
    const resolver = this.#resolverFor(conditions);
    return resolver.sync(from, specifier).path ?? resolver.sync(home, splitSpecifier(specifier).subpath).path;
  }

  #resolverFor(conditions: readonly string[]): OxcResolver.ResolverFactory {
    let resolver = this.#resolvers.get(conditions.join());
    if (!resolver) {
      const { ResolverFactory } = createRequire(import.meta.url)("oxc-resolver") as typeof OxcResolver;
      resolver = new ResolverFactory({
        conditionNames: [...conditions],
        extensions: [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".json", ".d.ts"],
        extensionAlias: { ".js": [".js", ".ts", ".tsx", ".d.ts"], ".mjs": [".mjs", ".mts"], ".cjs": [".cjs", ".cts"] },
        mainFields: ["main", "module", "types"],
      });
      this.#resolvers.set(conditions.join(), resolver);
    }
    return resolver;
  }
}
