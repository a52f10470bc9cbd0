import { childPath, FileFault, isJsonObject, parentPath, pluggedPackage, readForeignJson } from "../files/index.js";
import type { FileTree, JsonObject } from "../files/index.js";
import { lockedPackages } from "./lock-files.js";

/** A package.json. */
export interface Manifest {
  readonly folder: string;
  /** Empty if the file is faulty. */
  readonly fields: JsonObject;
  readonly fault?: FileFault;
}

/** A dependency in a package.json. */
export interface Listed {
  readonly manifest: Manifest;
  /** The range, link or alias, as written. */
  readonly wanted: string;
}

const RUNTIME_FIELDS = ["dependencies", "optionalDependencies", "peerDependencies"];
const FIELDS = { runtime: RUNTIME_FIELDS, dev: ["devDependencies"], all: [...RUNTIME_FIELDS, "devDependencies"] };

export function declaredDependencies(manifest: Manifest | undefined, kind: keyof typeof FIELDS): string[] {
  return FIELDS[kind].flatMap((field) => {
    const dependencies = manifest?.fields[field];
    return isJsonObject(dependencies) ? Object.keys(dependencies) : [];
  });
}

function wantedBy({ fields }: Manifest): Map<string, string> {
  const wanted = new Map<string, string>();
  for (const dependencies of FIELDS.all.map((field) => fields[field]).filter(isJsonObject)) {
    for (const name in dependencies)
      if (!wanted.has(name)) wanted.set(name, typeof dependencies[name] === "string" ? dependencies[name] : "");
  }
  return wanted;
}

/** The project's package.json files and installed packages. */
export class Manifests {
  readonly #tree: FileTree;
  readonly #byFolder = new Map<string, Manifest | null>();
  readonly #chains = new Map<string, readonly Manifest[]>();
  readonly #listed = new Map<Manifest, ReadonlyMap<string, string>>();
  readonly #stores = new Map<string, readonly string[]>();
  readonly #locked = new Map<string, ReadonlySet<string>>();

  constructor(tree: FileTree) {
    this.#tree = tree;
  }

  in(folder: string): Manifest | undefined {
    let manifest = this.#byFolder.get(folder);
    if (manifest === undefined) this.#byFolder.set(folder, (manifest = this.#read(folder) ?? null));
    return manifest ?? undefined;
  }

  /** Those in `folder` and above it, nearest first. */
  above(folder: string | undefined): readonly Manifest[] {
    if (folder === undefined) return [];
    let chain = this.#chains.get(folder);
    if (!chain) {
      const [own, outer] = [this.in(folder), this.above(parentPath(folder))];
      this.#chains.set(folder, (chain = own ? [own, ...outer] : outer));
    }
    return chain;
  }

  nearest(folder: string): Manifest | undefined {
    return this.above(folder)[0];
  }

  /** The nearest package.json that lists the package `name`, and the version or link that it asks for. */
  listing(folder: string, name: string): Listed | undefined {
    for (const manifest of this.above(folder)) {
      let listed = this.#listed.get(manifest);
      if (!listed) this.#listed.set(manifest, (listed = wantedBy(manifest)));
      const wanted = listed.get(name);
      if (wanted !== undefined) return { manifest, wanted };
    }
    return undefined;
  }

  /** The real folder of the package that Node would find under `name`, looking from `from`. */
  installed(from: string, name: string): string | undefined {
    const plugged = pluggedPackage(from, name);
    if (plugged) return plugged.folder;
    const steps = name.split("/");
    for (const store of this.#storesAbove(from)) {
      if (this.#tree.isAsOnDisk && !this.#tree.has(store, steps[0]!)) continue;
      const candidate = steps.reduce(childPath, store);
      if (this.#tree.isFolder(candidate)) return this.#tree.realPath(candidate);
    }
    return undefined;
  }

  /** Whether the nearest lock file says that an install puts the package `name` within the reach of `from`. */
  isLocked(from: string, name: string): boolean {
    for (const { folder } of this.above(from)) {
      let names = this.#locked.get(folder);
      if (!names) this.#locked.set(folder, (names = lockedPackages(this.#tree, folder)));
      if (names.size > 0) return names.has(name);
    }
    return false;
  }

  #storesAbove(folder: string | undefined): readonly string[] {
    if (folder === undefined) return [];
    let stores = this.#stores.get(folder);
    if (!stores) {
      stores = this.#storesAbove(parentPath(folder));
      // An image may have a link in a node_modules that is not on disk.
      const mayHave = !this.#tree.isAsOnDisk || this.#tree.has(folder, "node_modules");
      this.#stores.set(folder, (stores = mayHave ? [childPath(folder, "node_modules"), ...stores] : stores));
    }
    return stores;
  }

  #read(folder: string): Manifest | undefined {
    if (!this.#tree.has(folder, "package.json")) return undefined;
    const file = childPath(folder, "package.json");
    if (!this.#tree.isFile(file)) return undefined;
    try {
      return { folder, fields: readForeignJson(file) };
    } catch (fault) {
      if (!(fault instanceof FileFault)) throw fault;
      return { folder, fields: {}, fault };
    }
  }
}
