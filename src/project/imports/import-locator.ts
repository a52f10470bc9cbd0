import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import {
  chooseTargets,
  isModuleName,
  matchSubpath,
  NODE_CONDITIONS,
  splitSpecifier,
  subpathMapOf,
  typesPackageOf,
} from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import { quoted } from "../../core/diagnostics/index.js";
import type { Project, Tsconfig } from "../discovery/index.js";
import { findImportedFile } from "./file-finder.js";
import { landingOfFile } from "./landing.js";
import type { ImportingFile, ImportKind, Landing, Landings } from "./landing.js";
import { linkedFile, packageFolderOf } from "./linked-packages.js";
import { landInModule, unbuiltLanding } from "./module-imports.js";
import { aliasTargets, findByAlias, findByPath, hintForMissingFile, isPathSpecifier } from "./path-imports.js";

export interface KnownModules {
  /** The project's module of that name, in whatever layer. */
  referenceNamed(name: string): ModuleReference | undefined;
}

export interface LocatorOptions {
  /** The conditions that hold for `locate`, beside the import's kind. Default: Node's. */
  readonly conditions?: readonly string[];
}

const EXEMPT: Landing = { kind: "exempt" };

/** Names such as "astro:content" and "$app/state" come in families, which one pattern covers. */
function virtualHint(specifier: string): string {
  const family = /^([\w-]+:|[$~][\w-]+\/)/.exec(specifier)?.[0];
  return `if a bundler makes it up, add ${family ? quoted(`${family}*`) : "it"} to "virtual" in mortise.config.json`;
}

/** Finds where a specifier leads. The answer is the same whether or not the project is installed or built. */
export class ImportLocator {
  readonly #project: Project;
  readonly #known: KnownModules;
  readonly #conditions: readonly string[];
  readonly #virtual: RegExp | undefined;
  readonly #exported = new Map<string, Landing>();

  constructor(project: Project, known: KnownModules, { conditions = NODE_CONDITIONS }: LocatorOptions = {}) {
    this.#project = project;
    this.#known = known;
    this.#conditions = conditions;
    const patterns = project.settings.virtual?.map((pattern) =>
      pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*"),
    );
    this.#virtual = patterns?.length ? new RegExp(`^(?:${patterns.join("|")})$`, "s") : undefined;
  }

  /** What could be reached: every landing that any tool could take. The first is the likeliest, and is always there. */
  locateAll(importer: ImportingFile, specifier: string, kind: ImportKind): Landings {
    return [this.locate(importer, specifier, kind)];
  }

  /** The absolute paths that a relative path or an alias stands for, whether or not anything is there. */
  placesOf({ file }: ImportingFile, specifier: string): string[] {
    if (isPathSpecifier(specifier)) return [resolve(dirname(file), specifier)];
    const tsconfig = this.#project.tsconfigs.of(file);
    return tsconfig ? aliasTargets(tsconfig, specifier).map((path) => resolve(path)) : [];
  }

  /** What runs: one landing. */
  locate(importer: ImportingFile, written: string, kind: ImportKind): Landing {
    if (written.startsWith("node:") || isBuiltin(written))
      return { kind: "builtin", name: written.replace(/^node:/, "") };
    if (this.#virtual?.test(written) || /^(data|https?|blob):/.test(written)) return EXEMPT;

    // webpack's loaders stand before the file that they load.
    const specifier = isPathSpecifier(written) ? written : written.slice(written.lastIndexOf("!") + 1);
    if (isPathSpecifier(specifier)) {
      const file = findByPath(this.#project, importer.file, specifier) ?? this.#findAliased(importer, specifier);
      if (file) return landingOfFile(this.#project, file);
      const unbuilt = unbuiltLanding(this.#project, resolve(dirname(importer.file), specifier));
      return unbuilt ?? { kind: "unresolved", hint: hintForMissingFile(this.#project, importer.file, specifier) };
    }

    const tsconfig = this.#project.tsconfigs.of(importer.file);
    const aliased = tsconfig && findByAlias(this.#project, tsconfig, specifier);
    const landing = aliased === undefined ? undefined : landingOfFile(this.#project, aliased);
    // An alias that only picks an installed package's files, or mortise's, leaves it the package that was named.
    if (landing && landing.kind !== "package" && splitSpecifier(specifier).name !== "mortise") return landing;
    const named = this.#locateBare(importer, specifier.replace(/(?!^)[?#].*$/s, ""), kind, tsconfig);
    return named.kind === "unresolved" && landing ? landing : named;
  }

  /** `paths` may map what looks like an absolute path, as in "/@/*". */
  #findAliased({ file }: ImportingFile, specifier: string): string | undefined {
    const tsconfig = specifier.startsWith("/") ? this.#project.tsconfigs.of(file) : undefined;
    return tsconfig && findByAlias(this.#project, tsconfig, specifier);
  }

  #locateBare(importer: ImportingFile, specifier: string, kind: ImportKind, tsconfig: Tsconfig | undefined): Landing {
    const style = kind === "types" ? ["types", "import"] : [kind];
    const conditions = [...style, ...this.#conditions, ...(tsconfig?.customConditions ?? [])];
    return specifier.startsWith("#")
      ? this.#locatePrivate(importer, specifier, conditions)
      : this.#locateNamed(importer, specifier, conditions);
  }

  /** A "#name" from the `imports` of the nearest package.json. */
  #locatePrivate(importer: ImportingFile, specifier: string, conditions: readonly string[]): Landing {
    const project = this.#project;
    const manifest = project.manifests.nearest(dirname(importer.file));
    const targets = matchSubpath(subpathMapOf(manifest?.fields.imports ?? {}), specifier)?.targets ?? [];
    for (const target of chooseTargets(targets, conditions)) {
      if (isBuiltin(target)) return this.locate(importer, target, "import");
      if (!target.startsWith(".")) return this.#locateNamed(importer, target, conditions);
      const file = findImportedFile(project, resolve(manifest!.folder, target));
      if (file) return landingOfFile(project, file);
    }
    const where = manifest ? project.label(resolve(manifest.folder, "package.json")) : "a package.json";
    const remedy =
      targets.length > 0
        ? `${where} maps it to ${quoted(targets[0]!.path)}, which is missing`
        : `add it to "imports" in ${where}`;
    return { kind: "unresolved", hint: `${remedy}; ${virtualHint(specifier)}` };
  }

  #locateNamed(importer: ImportingFile, specifier: string, conditions: readonly string[]): Landing {
    const project = this.#project;
    const { name, subpath } = splitSpecifier(specifier);
    if (name === "mortise") return EXEMPT;
    if (!isModuleName(name))
      return { kind: "unresolved", hint: `map it in "paths" of the tsconfig; ${virtualHint(specifier)}` };

    const { module, isTest } = importer;
    const read = name === module?.name ? module : module?.readEdge(name, isTest)?.target;
    if (read) return this.#landIn(read.reference, subpath, conditions);

    const folder = dirname(importer.file);
    const home = packageFolderOf(project, folder, name);
    const reference = this.#moduleBehind(importer, name, home);
    if (reference) return this.#landIn(reference, subpath, conditions);

    const plain: Landing = { kind: "package", name, typesOnly: conditions.includes("types") };
    if (home !== undefined) return this.#landInLinked(name, home, subpath, conditions) ?? plain;
    if (this.#isKnownPackage(importer, name)) return plain;

    const types = typesPackageOf(name);
    if (project.manifests.installed(folder, types) ?? this.#isKnownPackage(importer, types))
      return { kind: "package", name: types };
    return { kind: "unresolved", hint: `if it is a package, list it in package.json; ${virtualHint(specifier)}` };
  }

  /** A plain package is looked into only where its file matters. */
  #landInLinked(name: string, home: string, subpath: string, conditions: readonly string[]): Landing | undefined {
    const project = this.#project;
    const owner = project.modules.ownerOfFolder(home);
    // It can't give away the files of a module that it lies in. But everything lies in a module at the project's root.
    const isInModule = owner.kind === "module" && owner.reference.root !== project.root;
    // In an image, Node has no link to follow to one of the project's own packages.
    const isBehindStoredLink = owner.kind !== "package" && project.tree.hasUnseenLinkTo(home);
    const file = isInModule || isBehindStoredLink ? linkedFile(project, home, subpath, conditions) : undefined;
    if (file === undefined) return undefined;
    return isInModule ? landingOfFile(project, file) : { kind: "package", name, file };
  }

  /** Many folders import the same few exports. */
  #landIn(reference: ModuleReference, subpath: string, conditions: readonly string[]): Landing {
    const key = `${reference.root}\0${subpath}\0${conditions.join()}`;
    const known = this.#exported.get(key);
    if (known) return known;
    const landing = landInModule(this.#project, reference, subpath, conditions);
    // A running program may yet write a file that isn't there.
    if (landing.file !== undefined) this.#exported.set(key, landing);
    return landing;
  }

  /** The module that `name` means to an importer that doesn't read one of that name. `home` is where npm has the name. */
  #moduleBehind({ module, file }: ImportingFile, name: string, home: string | undefined): ModuleReference | undefined {
    const { modules, manifests } = this.#project;
    const installed = home !== undefined && modules.hasDescriptor(home) ? modules.at(home) : undefined;
    if (installed && installed.descriptor.name !== name) return installed;

    const inSight = module ? module.configuration.findModule(name)?.reference : this.#known.referenceNamed(name);
    if (inSight ?? home !== undefined) return inSight ?? installed;

    // Not installed. A package.json may call a module by another name than its descriptor does.
    const own = manifests.nearest(dirname(file));
    const folder = own?.fields.name === name ? own.folder : this.#project.packageNamed(name)?.folder;
    const owner = folder === undefined ? undefined : modules.ownerOfFolder(folder);
    const byPackageName = owner?.kind === "module" && owner.reference.root === folder ? owner.reference : undefined;
    return this.#known.referenceNamed(name) ?? byPackageName;
  }

  /** Whether an install would, or might by hoisting, put the package within the importer's reach. */
  #isKnownPackage({ module, file }: ImportingFile, name: string): boolean {
    const project = this.#project;
    return (
      !!(module?.readEdge(name, true) ?? project.manifests.listing(dirname(file), name)) ||
      project.knowsPackage(name) ||
      project.manifests.isLocked(dirname(file), name)
    );
  }
}
