// Follows a name to its declaration without TypeScript, which takes seconds to load a project's types.
import { isBuiltin } from "node:module";
import { isDeclarationFile, isTypeScriptFile } from "../../../core/descriptor/index.js";
import { readSource, stampOf, unlessFaulty } from "../../../project/files/index.js";
import type { CodeCache } from "../code-cache.js";
import type { Settings } from "../settings.js";
import type { TypeFiles } from "../type-files.js";
import { exportTableOf, type ExportTable, type NameKind } from "./export-table.js";
import type { ForeignName } from "./file-needs.js";

type Table = Omit<ExportTable, "exports"> & { readonly exports: Map<string, ExportTable["exports"][number][1]> };

/** The answers are never stored, only each file's own table. So no edit elsewhere can leave one stale. */
export class ForeignNames {
  readonly #files: TypeFiles;
  readonly #cache: CodeCache;
  readonly #tables = new Map<string, Table>();
  readonly #globals = new Map<Settings, Set<string>>();

  constructor(files: TypeFiles, cache: CodeCache) {
    this.#files = files;
    this.#cache = cache;
  }

  /** Whether what tsc writes for this use, in the file at `importer`, may differ from what it writes for a value. */
  needsTypes({ specifier, name, use }: ForeignName, importer: string, settings: Settings): boolean {
    if (specifier === undefined) return this.#globalConstantsOf(settings).has(name);
    if (isBuiltin(specifier)) {
      return use === "passed-on" && name !== "default" && !(name in process.getBuiltinModule(specifier)!);
    }
    const kind = this.#follow(specifier, name, importer, new Set());
    if (kind === undefined && this.#globalConstantsOf(settings).has(name)) return true;
    return kind === "constant" || (use === "passed-on" && kind !== "value");
  }

  #follow(specifier: string, name: string, importer: string, visited: Set<string>): NameKind | undefined {
    const file = this.#files.behind(specifier, importer);
    if (file === undefined || visited.has(`${name} ${file}`)) return undefined;
    visited.add(`${name} ${file}`);
    if (!isTypeScriptFile(file)) return "value";

    const { exports, stars, others } = this.#tableOf(file);
    const resolve = (meaning: ExportTable["exports"][number][1]): NameKind | undefined =>
      typeof meaning === "string" ? meaning : this.#follow(meaning.specifier, meaning.name, file, visited);
    const inherited = name === "default" ? [] : stars.map((star) => ({ specifier: star, name }));
    if (name === "*") {
      const holdsConstant = [...exports.values(), ...inherited].some((meaning) => resolve(meaning) === "constant");
      return holdsConstant || others === "constant" ? "constant" : "value";
    }
    const own = exports.get(name);
    if (own) return resolve(own);
    // A star that leads to JavaScript answers for any name, so every star is asked.
    const kinds = inherited.map(resolve);
    return (["constant", "type", "value"] as const).find((kind) => kinds.includes(kind)) ?? others;
  }

  #globalConstantsOf(settings: Settings): Set<string> {
    let names = this.#globals.get(settings);
    if (!names) {
      const declarations = this.#files.includedBy(settings.tsconfig).filter(isDeclarationFile);
      names = new Set(declarations.flatMap((file) => this.#tableOf(file).globalConstants));
      this.#globals.set(settings, names);
    }
    return names;
  }

  #tableOf(file: string): Table {
    let table = this.#tables.get(file);
    if (table) return table;
    // One that can't be read is reported when it is imported.
    const read = (): ExportTable => exportTableOf(file, unlessFaulty(() => readSource(file)) ?? "");
    const stamp = stampOf(file, Date.now());
    const stored = stamp === undefined ? read() : this.#cache.remember(file, "exports", stamp, read);
    this.#tables.set(file, (table = { ...stored, exports: new Map(stored.exports) }));
    return table;
  }
}
