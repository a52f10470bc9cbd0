import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { isLoadableFile } from "../../core/descriptor/index.js";
import type { CommonJsLoader } from "./commonjs-loader.js";
import { checkAttributes, withCode } from "./errors.js";
import { fetchSource, type Source } from "./fetch.js";
import type { Router } from "./imports.js";
import type { NativeLoader } from "./native-loader.js";
import { CommonJsRecord } from "./records/commonjs.js";
import { EsModuleRecord } from "./records/es-module.js";
import { NativeRecord } from "./records/native.js";
import type { ModuleRecord } from "./records/record.js";
import { SourcePhaseRecord } from "./records/source-phase.js";

type Entry = { readonly record: ModuleRecord; readonly format: Source["format"] } | { readonly error: SyntaxError };

/** One layer's modules, by URL: as in Node, another query gives another instance. */
export class ModuleCache {
  readonly #router: Router;
  readonly #commonJs: CommonJsLoader;
  readonly #nativeLoader: NativeLoader;
  readonly #own = new Map<string, Entry>();
  readonly #native = new Map<string, NativeRecord>();
  readonly #sourcePhases = new Map<string, SourcePhaseRecord>();

  constructor(router: Router, commonJs: CommonJsLoader, nativeLoader: NativeLoader) {
    this.#router = router;
    this.#commonJs = commonJs;
    this.#nativeLoader = nativeLoader;
  }

  has(url: string): boolean {
    return this.#own.has(url);
  }

  holdsEsModule(url: string): boolean {
    const entry = this.#own.get(url);
    return entry !== undefined && "format" in entry && entry.format === "module";
  }

  /** `source` is the file's, if the caller has fetched it already. */
  own(url: string, attributes: Record<string, string>, source?: Source): ModuleRecord {
    const entry = this.#own.get(url) ?? this.#create(url, source);
    this.#own.set(url, entry);
    if ("error" in entry) throw entry.error;
    checkAttributes(url, entry.format, attributes);
    return entry.record;
  }

  native(url: string, attributes: Record<string, string>): NativeRecord {
    const key = JSON.stringify([url, attributes]);
    const record = this.#native.get(key) ?? new NativeRecord(url, attributes, this.#nativeLoader);
    this.#native.set(key, record);
    return record;
  }

  sourcePhase(url: string, attributes: Record<string, string>): SourcePhaseRecord {
    checkAttributes(url, extname(new URL(url).pathname) === ".json" ? "json" : "module", attributes);
    const record = this.#sourcePhases.get(url) ?? new SourcePhaseRecord(url);
    this.#sourcePhases.set(url, record);
    return record;
  }

  clear(): void {
    this.#sourcePhases.clear();
    this.#own.clear();
    this.#native.clear();
  }

  #create(url: string, fetched?: Source): Entry {
    const file = fileURLToPath(url);
    if (!fetched && extname(file) !== "" && !isLoadableFile(file)) {
      const error = new TypeError(`Unknown file extension "${extname(file)}" for ${file}`);
      throw withCode(error, "ERR_UNKNOWN_FILE_EXTENSION");
    }
    try {
      const source = fetched ?? fetchSource(file, this.#router.host);
      const Record = source.format === "module" ? EsModuleRecord : CommonJsRecord;
      return { record: new Record(url, source, this.#router, this.#commonJs), format: source.format };
    } catch (error) {
      // A file that doesn't parse stays failed. One that couldn't be read is tried again.
      if (error instanceof SyntaxError) return { error };
      throw error;
    }
  }
}
