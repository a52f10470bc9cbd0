import { basename } from "node:path";
import { DESCRIPTOR_FILE } from "../../core/descriptor/index.js";
import type { ModuleReference, WrittenDescriptor } from "../../core/descriptor/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { childPath, isInside, parentPath } from "../files/index.js";
import { interpretModule, readModule } from "./module-reader.js";
import type { ModuleRecord } from "./module-reader.js";
import type { ProjectFiles } from "./project-files.js";

export type Owner =
  | { readonly kind: "module"; readonly reference: ModuleReference }
  | { readonly kind: "package"; readonly name: string; readonly root: string }
  | { readonly kind: "none" };

const NO_OWNER: Owner = { kind: "none" };

/** The modules known so far, by their real folders, and so the owner of every file. */
export class ModuleRegistry {
  /** The folders that `define` has made modules of. */
  readonly defined = new Set<string>();
  readonly #project: ProjectFiles;
  /** A folder without a record has a descriptor that nothing has needed yet. */
  readonly #records = new Map<string, ModuleRecord | undefined>();
  readonly #owners = new Map<string, Owner>();

  constructor(project: ProjectFiles) {
    this.#project = project;
  }

  hasDescriptor(folder: string): boolean {
    return this.#records.has(folder) || this.#project.tree.isFile(childPath(folder, DESCRIPTOR_FILE));
  }

  /** Makes `root` a module without reading its descriptor yet. */
  mark(root: string): void {
    if (!this.#records.has(root)) this.#set(root, undefined);
  }

  /** The module at `root`, read on first use. `file` is what diagnostics call its descriptor. */
  at(root: string, file: string = this.#fileOf(root)): ModuleReference {
    let record = this.#records.get(root);
    if (!record) this.#set(root, (record = readModule(this.#project, root, file)));
    return record.reference;
  }

  /** Makes `root` a module with a descriptor that is not on disk. */
  define(root: string, written: WrittenDescriptor): ModuleReference {
    this.defined.add(root);
    this.#set(root, interpretModule(this.#project, root, this.#fileOf(root), written));
    return this.at(root);
  }

  /** Takes over a module that was read earlier or elsewhere. */
  adopt(reference: ModuleReference): void {
    this.#set(reference.root, { reference, faults: [] });
  }

  /** The module of that name among those that have been read: the latest, if there are several. */
  referenceNamed(name: string): ModuleReference | undefined {
    return [...this.#records.values()].findLast((record) => record?.reference.descriptor.name === name)?.reference;
  }

  faultsOf({ root }: ModuleReference): readonly Diagnostic[] {
    return this.#records.get(root)?.faults ?? [];
  }

  /** False if that is known without reading the descriptor again. */
  mayHaveComments({ root }: ModuleReference): boolean {
    return !this.#records.get(root)?.isPlainJson;
  }

  /** The deepest module above the real path `file`, unless a node_modules folder lies between. */
  ownerOf(file: string): Owner {
    return this.ownerOfFolder(parentPath(file) ?? file);
  }

  ownerOfFolder(folder: string): Owner {
    let owner = this.#owners.get(folder);
    if (!owner) this.#owners.set(folder, (owner = this.#findOwner(folder)));
    return owner;
  }

  #findOwner(folder: string): Owner {
    const packageName = installedNameOf(folder);
    // Within the project only discovery decides, because a descriptor in an ignored folder makes no module.
    const mayShip =
      packageName !== undefined || !(isInside(this.#project.root, folder) || isInside(folder, this.#project.root));
    if (this.#records.has(folder) || (mayShip && this.hasDescriptor(folder))) {
      return { kind: "module", reference: this.at(folder) };
    }
    if (folder === this.#project.root) return NO_OWNER;
    if (packageName !== undefined) return { kind: "package", name: packageName, root: folder };
    const parent = parentPath(folder);
    return parent === undefined || basename(folder) === "node_modules" ? NO_OWNER : this.ownerOfFolder(parent);
  }

  #set(root: string, record: ModuleRecord | undefined): void {
    if (this.#owners.size > 0 && (this.#records.get(root) || !this.#records.has(root))) this.#owners.clear();
    this.#records.set(root, record);
  }

  #fileOf(root: string): string {
    return this.#project.label(childPath(root, DESCRIPTOR_FILE));
  }
}

/** The package's name, if `folder` is the root of a package in node_modules. */
function installedNameOf(folder: string): string | undefined {
  if (!folder.includes("node_modules")) return undefined;
  return /[/\\]node_modules[/\\]((?:@[^/\\]+[/\\])?[^@/\\][^/\\]*)$/.exec(folder)?.[1]?.replace("\\", "/");
}
