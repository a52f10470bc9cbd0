import { dirname, isAbsolute, resolve } from "node:path";
import { chooseTargets, matchSubpath, splitSpecifier, subpathMapOf } from "../../core/descriptor/index.js";
import { childPath, FileFault, parentPath, readForeignJson } from "../files/index.js";
import type { JsonObject } from "../files/index.js";
import type { Project } from "./project.js";
import { mergeTsconfig, stringsOf } from "./tsconfig.js";
import type { Tsconfig, TsconfigPart } from "./tsconfig.js";

/**
 * Finds the tsconfig of each file. The resolver libraries give up on a base that isn't installed and read only UTF-8;
 * a check must give the same result before an install as after it.
 */
export class Tsconfigs {
  /** The files that were needed but couldn't be read, by path. */
  readonly faults = new Map<string, FileFault>();
  readonly #project: Project;
  readonly #fields = new Map<string, JsonObject>();
  readonly #merged = new Map<string, Tsconfig>();
  readonly #candidates = new Map<string, readonly Tsconfig[]>();

  constructor(project: Project) {
    this.#project = project;
  }

  /** As in an editor: the nearest that includes the file, by itself or by a reference; else simply the nearest. */
  of(file: string): Tsconfig | undefined {
    const candidates = this.#candidatesIn(parentPath(file) ?? file);
    return (candidates.length > 1 && candidates.find(({ covers }) => covers(file))) || candidates[0];
  }

  at(file: string): Tsconfig {
    let tsconfig = this.#merged.get(file);
    if (!tsconfig) this.#merged.set(file, (tsconfig = mergeTsconfig(file, this.#partsOf(file, new Set()))));
    return tsconfig;
  }

  #candidatesIn(folder: string): readonly Tsconfig[] {
    let candidates = this.#candidates.get(folder);
    if (candidates) return candidates;

    const parent = folder.endsWith("node_modules") ? undefined : parentPath(folder);
    candidates = parent === undefined ? [] : this.#candidatesIn(parent);
    const own = this.#firstFile([childPath(folder, "tsconfig.json"), childPath(folder, "jsconfig.json")]);
    if (own) {
      const reachable = new Set([this.at(own)]);
      for (const { references } of reachable) {
        for (const path of references) {
          const file = this.#firstFile([path, childPath(path, "tsconfig.json")]);
          if (file) reachable.add(this.at(file));
        }
      }
      candidates = [...reachable, ...candidates];
    }
    this.#candidates.set(folder, candidates);
    return candidates;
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
    if (fields) return fields;
    try {
      fields = readForeignJson(file);
    } catch (fault) {
      if (!(fault instanceof FileFault)) throw fault;
      this.faults.set(file, fault);
      fields = {};
    }
    this.#fields.set(file, fields);
    return fields;
  }
}
