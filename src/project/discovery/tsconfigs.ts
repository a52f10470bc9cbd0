import { basename, dirname, isAbsolute, resolve } from "node:path";
import {
  chooseTargets,
  isCodeFile,
  isTypeScriptFile,
  matchSubpath,
  splitSpecifier,
  subpathMapOf,
} from "../../core/descriptor/index.js";
import { childPath, FileFault, isInside, parentPath, PathIndex, readForeignJson } from "../files/index.js";
import type { FileTree, JsonObject } from "../files/index.js";
import type { Manifest, Manifests } from "./manifests.js";
import { isTsconfigName } from "./settings-files.js";
import type { SettingsFolders } from "./settings-folders.js";
import { mergeTsconfig, stringsOf } from "./tsconfig.js";
import type { Tsconfig, TsconfigPart } from "./tsconfig.js";
import { FEW, homeOfPattern } from "./tsconfig-patterns.js";

interface Surroundings {
  readonly tree: FileTree;
  readonly manifests: Manifests;
  readonly settingsFolders: SettingsFolders;
  readonly foldersWithSettings: readonly string[];
  readonly root: string;
  packageNamed(name: string): Manifest | undefined;
}

/** The tsconfigs of one folder. */
interface Group {
  /** Its tsconfig.json or jsconfig.json, and what that refers to. These are what an editor goes by. */
  readonly main: readonly Tsconfig[];
  /** Where they are many, as at the root of a repository that refers to all its packages. */
  readonly mainByPath: PathIndex<Tsconfig> | undefined;
  /** The others, which are given to tools by name, as tsconfig.app.json is. */
  readonly named: readonly Tsconfig[];
  readonly all: readonly Tsconfig[];
  readonly outer: Group | undefined;
}

export interface FileTsconfigs {
  /** As in an editor: the nearest that takes the file in, by itself or by a reference; else simply the nearest. */
  readonly chosen: Tsconfig | undefined;
  /** Those that include it, in the nearest folder above it that has any: an editor's choice, and the named ones. */
  readonly including: readonly Tsconfig[];
}

const NONE: readonly never[] = [];

/**
 * Finds the tsconfigs of each file. The resolver libraries give up on a base that isn't installed and read only UTF-8;
 * a check must give the same result before an install as after it.
 */
export class Tsconfigs {
  /** The files that were needed but couldn't be read, by path. */
  readonly faults = new Map<string, FileFault>();
  readonly #project: Surroundings;
  readonly #fields = new Map<string, JsonObject | FileFault>();
  readonly #merged = new Map<string, Tsconfig>();
  readonly #names = new Map<string, readonly string[]>();
  readonly #groups = new Map<string, Group | null>();
  #reachingOut: PathIndex<Tsconfig> | undefined;

  constructor(project: Surroundings) {
    this.#project = project;
  }

  /** `home` is the nearest of the `settingsFolders`, for a caller that knows it. */
  forFile(file: string, home: string = parentPath(file) ?? file): FileTsconfigs {
    const first = this.#groupOf(home);
    let including: readonly Tsconfig[] = NONE;
    let covering: Tsconfig | undefined;
    let nearest: Tsconfig | undefined;
    for (let group = first; group && !(covering && including.length > 0); group = group.outer) {
      let main: Tsconfig | undefined;
      for (const tsconfig of group.mainByPath?.around(file) ?? group.main) {
        if (!tsconfig.covers(file)) continue;
        covering ??= tsconfig;
        if (!main && allows(tsconfig, file)) main = tsconfig;
      }
      nearest ??= group.main[0];
      if (including.length > 0) continue;
      const named = group.named.length > 0 ? group.named.filter((tsconfig) => includes(tsconfig, file)) : NONE;
      including = main ? [main, ...named] : named;
    }
    return { including, chosen: covering ?? nearest ?? including[0] ?? first?.all[0] };
  }

  of(file: string): Tsconfig | undefined {
    return this.forFile(file).chosen;
  }

  including(file: string): readonly Tsconfig[] {
    return this.forFile(file).including;
  }

  /** All that are in `folder` or above it, nearest first. */
  above(folder: string): Tsconfig[] {
    const found: Tsconfig[] = [];
    for (let group = this.#groupOf(folder); group; group = group.outer) found.push(...group.all);
    return found;
  }

  /** Those of the whole project that include the file although it is not below them. */
  reachingOutTo(file: string): readonly Tsconfig[] {
    const near = (this.#reachingOut ??= this.#indexReach()).around(file);
    return near.length === 0 ? NONE : near.filter((it) => !isInside(it.folder, file) && includes(it, file));
  }

  /** The one whose aliases count most for the file, and whether it includes the file. For a copy that can keep only one. */
  aliasing(file: string): { readonly tsconfig: Tsconfig | undefined; readonly isIncluded: boolean } {
    const hasAliases = ({ paths, baseUrl }: Tsconfig): boolean => paths.length > 0 || baseUrl !== undefined;
    const including = this.including(file);
    const tsconfig =
      including.find(hasAliases) ??
      this.above(dirname(file)).find(hasAliases) ??
      this.reachingOutTo(file).find(hasAliases) ??
      this.of(file);
    return { tsconfig, isIncluded: !!tsconfig && including.includes(tsconfig) };
  }

  /** The names of the tsconfigs in `folder`, sorted. */
  namesIn(folder: string): readonly string[] {
    let names = this.#names.get(folder);
    if (!names) {
      const found: string[] = [];
      for (const name of this.#project.tree.list(folder).keys()) if (isTsconfigName(name)) found.push(name);
      this.#names.set(folder, (names = found.length > 0 ? found.sort() : NONE));
    }
    return names;
  }

  at(file: string): Tsconfig {
    const tsconfig = this.#merge(file);
    for (const part of tsconfig.chain) {
      const read = this.#fields.get(part);
      if (read instanceof FileFault) this.faults.set(part, read);
    }
    return tsconfig;
  }

  #indexReach(): PathIndex<Tsconfig> {
    const places: [string, Tsconfig][] = [];
    for (const folder of this.#project.foldersWithSettings) {
      for (const name of this.namesIn(folder)) {
        const tsconfig = this.#merge(childPath(folder, name));
        for (const path of placesOf(tsconfig)) if (!isInside(folder, path)) places.push([path, tsconfig]);
      }
    }
    return new PathIndex(places);
  }

  #merge(file: string): Tsconfig {
    let tsconfig = this.#merged.get(file);
    if (!tsconfig) this.#merged.set(file, (tsconfig = mergeTsconfig(file, this.#partsOf(file, new Set()))));
    return tsconfig;
  }

  #groupOf(start: string): Group | undefined {
    const folder = this.#project.settingsFolders.nearest(start);
    let group = this.#groups.get(folder);
    if (group === undefined) this.#groups.set(folder, (group = this.#findGroup(folder) ?? null));
    return group ?? undefined;
  }

  #findGroup(folder: string): Group | undefined {
    const { root, tree } = this.#project;
    const parent = folder.endsWith("node_modules") ? undefined : parentPath(folder);
    const outer = parent === undefined ? undefined : this.#groupOf(parent);
    // A folder above the root is not listed.
    const isAbove = folder !== root && isInside(folder, root);
    const names = isAbove
      ? ["tsconfig.json", "jsconfig.json"].filter((it) => tree.has(folder, it))
      : this.namesIn(folder);
    if (names.length === 0) return outer;

    const own = this.#firstFile([childPath(folder, "tsconfig.json"), childPath(folder, "jsconfig.json")]);
    const main = new Set(own ? [this.at(own)] : []);
    for (const { references } of main) {
      for (const path of references) {
        const file = this.#firstFile([path, childPath(path, "tsconfig.json")]);
        if (file) main.add(this.at(file));
      }
    }
    const present = names
      .flatMap((name) => this.#firstFile([childPath(folder, name)]) ?? [])
      .map((it) => this.#merge(it));
    // A base only holds what others share, unless nothing here extends it.
    const isBase = ({ file }: Tsconfig): boolean => present.some(({ chain }) => chain.indexOf(file) > 0);
    const named = present.filter((it) => !main.has(it) && !isBase(it) && (it.namesFiles || main.size === 0));
    const all = [...main, ...named];
    const mainByPath =
      main.size > FEW
        ? new PathIndex([...main].flatMap((it) => placesOf(it).map((path) => [path, it] as const)))
        : undefined;
    return all.length > 0 ? { main: [...main], mainByPath, named, all, outer } : outer;
  }

  #partsOf(file: string, seen: Set<string>): [TsconfigPart, ...TsconfigPart[]] {
    seen.add(file);
    const part = { file, folder: dirname(file), fields: this.#read(file) };
    const bases = stringsOf(part.fields.extends).reverse();
    const inherited = bases.flatMap((base) => {
      // A base that is not installed or not generated yet is no fault: imports that needed it are reported.
      const baseFile = this.#findBase(part.folder, base.replaceAll("\\", "/"));
      return baseFile === undefined || seen.has(baseFile) ? [] : this.#partsOf(baseFile, seen);
    });
    return [part, ...inherited];
  }

  #findBase(folder: string, base: string): string | undefined {
    const spellings = (path: string): string[] => [path, `${path}.json`, childPath(path, "tsconfig.json")];
    if (base.startsWith(".") || isAbsolute(base)) return this.#firstFile(spellings(resolve(folder, base)));

    const { name, subpath } = splitSpecifier(base);
    const { manifests } = this.#project;
    const home = manifests.installed(folder, name) ?? this.#project.packageNamed(name)?.folder;
    if (home === undefined) return undefined;
    const fields = manifests.in(home)?.fields ?? {};
    const exported = matchSubpath(subpathMapOf(fields.exports), subpath)?.targets ?? [];
    const paths = [
      ...chooseTargets(exported, ["require", "node"]),
      ...(subpath === "." ? stringsOf(fields.tsconfig) : []),
      subpath,
    ];
    return this.#firstFile(
      paths.flatMap((path) => spellings(resolve(home, path))).filter((path) => path.endsWith(".json")),
    );
  }

  #firstFile(paths: readonly string[]): string | undefined {
    const found = paths.find((path) => this.#project.tree.isFile(path));
    return found && this.#project.tree.realPath(found);
  }

  #read(file: string): JsonObject {
    let fields = this.#fields.get(file);
    if (!fields) {
      try {
        fields = readForeignJson(file);
      } catch (fault) {
        if (!(fault instanceof FileFault)) throw fault;
        fields = fault;
      }
      this.#fields.set(file, fields);
    }
    return fields instanceof FileFault ? {} : fields;
  }
}

/** The files and folders that have all that it covers. */
function placesOf({ include, files }: Tsconfig): string[] {
  return include.map(homeOfPattern).concat(files);
}

function includes(tsconfig: Tsconfig, file: string): boolean {
  return tsconfig.covers(file) && allows(tsconfig, file);
}

/** As tsc has it: JavaScript is left out unless it is allowed. */
function allows(tsconfig: Tsconfig, file: string): boolean {
  if (isTypeScriptFile(file) || !isCodeFile(file)) return true;
  const { allowJs, checkJs } = tsconfig.compilerOptions;
  return !!(allowJs ?? checkJs ?? basename(tsconfig.file).startsWith("j"));
}
