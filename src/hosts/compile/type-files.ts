import { dirname, join, resolve } from "node:path";
import {
  chooseTargets,
  exportsOfManifest,
  extensionTwinsOf,
  isCodeFile,
  isTypeScriptFile,
  matchSubpath,
  splitSpecifier,
  typesPackageOf,
} from "../../core/descriptor/index.js";
import type { Project, Tsconfig } from "../../project/discovery/index.js";
import { childPath, filesBelow, isInside, type WalkedEntry } from "../../project/files/index.js";
import { ImportLocator } from "../../project/imports/index.js";

/** The files that a project's types are written in. */
export class TypeFiles {
  readonly #project: Project;
  readonly #locator: ImportLocator;
  readonly #found = new Map<string, string | undefined>();
  readonly #included = new Map<Tsconfig, string[]>();

  constructor(project: Project) {
    this.#project = project;
    this.#locator = new ImportLocator(project, project.modules);
  }

  /** The file that declares what an import gets: TypeScript or declarations if there are any, else what runs. */
  behind(specifier: string, importer: string): string | undefined {
    const key = `${dirname(importer)}\0${specifier}`;
    if (!this.#found.has(key)) this.#found.set(key, this.#find(specifier, importer));
    return this.#found.get(key);
  }

  /** The TypeScript files and declarations of the project that `tsconfig` includes. */
  includedBy(tsconfig: Tsconfig | undefined): string[] {
    if (!tsconfig) return [];
    let files = this.#included.get(tsconfig);
    if (files) return files;
    files = [];
    for (const { path, listing } of this.#project.folders) {
      if (tsconfig.outDirs.some((outDir) => isInside(outDir, path) && !isInside(outDir, tsconfig.file))) continue;
      for (const [name, kind] of listing) {
        const file = kind !== "folder" && isTypeScriptFile(name) && childPath(path, name);
        if (file && tsconfig.covers(file)) files.push(file);
      }
    }
    this.#included.set(tsconfig, files);
    return files;
  }

  /** `file` and the other TypeScript files of its module, or of its folder if it is in none. */
  around(file: string): string[] {
    const { modules, tree } = this.#project;
    const owner = modules.ownerOf(file);
    const top = owner.kind === "module" ? owner.reference.root : dirname(file);
    const isApart = ({ kind, name, path }: WalkedEntry): boolean =>
      kind === "folder" &&
      (owner.kind !== "module" || name === "node_modules" || name.startsWith(".") || modules.hasDescriptor(path));
    const tsconfig = this.#project.tsconfigs.of(file);
    const isAlike = (other: string): boolean =>
      isCodeFile(other) && isTypeScriptFile(other) && this.#project.tsconfigs.of(other) === tsconfig;
    return [file, ...filesBelow(tree, top, isApart).filter(isAlike)];
  }

  #find(specifier: string, importer: string): string | undefined {
    const landing = this.#locator.locate({ file: importer, module: undefined, isTest: false }, specifier, "types");
    if (landing.file !== undefined) return this.#declaring(landing.file) ?? landing.file;
    if (landing.kind !== "package") return undefined;

    // The locator doesn't look into plain packages.
    const { name, subpath } = splitSpecifier(specifier);
    const paths = [name, typesPackageOf(name)].flatMap((each) => {
      const home = this.#project.manifests.installed(dirname(importer), each);
      if (home === undefined) return [];
      const exported = exportsOfManifest(this.#project.manifests.in(home)?.fields ?? {}) ?? [];
      const targets = chooseTargets(matchSubpath(exported, subpath)?.targets ?? [], [
        "types",
        "node",
        "import",
        "require",
      ]);
      return [...targets, `${subpath}.js`, join(subpath, "index.js")].map((path) => resolve(home, path));
    });
    const { tree } = this.#project;
    return paths.map((path) => this.#declaring(path)).find(Boolean) ?? paths.find((path) => tree.isFile(path));
  }

  #declaring(path: string): string | undefined {
    return extensionTwinsOf(path).find((twin) => isTypeScriptFile(twin) && this.#project.tree.isFile(twin));
  }
}
