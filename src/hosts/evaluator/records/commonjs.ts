import { fileURLToPath } from "node:url";
import { commonJsExportNames } from "../../compile/index.js";
import { nodeHas } from "../../node-internals/index.js";
import type { CommonJsLoader } from "../commonjs-loader.js";
import { fetchSource, type Source } from "../fetch.js";
import type { Host } from "../host.js";
import type { Router } from "../imports.js";
import type { Namespace } from "./namespace.js";
import { ModuleRecord } from "./record.js";

const WHOLE_EXPORTS = nodeHas("moduleExportsName") ? ["default", "module.exports"] : ["default"];

/** A CommonJS or JSON file as an ES module sees it: a snapshot of its exports, taken when it has run. */
export class CommonJsRecord extends ModuleRecord {
  readonly #source: Source;
  readonly #host: Host;
  readonly #loader: CommonJsLoader;
  #names?: string[];

  constructor(url: string, source: Source, { host }: Router, loader: CommonJsLoader) {
    super(url);
    this.#source = source;
    this.#host = host;
    this.#loader = loader;
  }

  override get isRunning(): boolean {
    return super.isRunning || this.#loader.cache[this.#source.file]?.loaded === false;
  }

  exportNames(): string[] {
    if (this.#source.format === "json") return ["default"];
    const load = (specifier: string, importer: string): Source | undefined => {
      const other = fetchSource(fileURLToPath(this.#host.resolve(specifier, importer, "require").url), this.#host);
      return other.format === "commonjs" ? other : undefined;
    };
    return (this.#names ??= [...new Set([...WHOLE_EXPORTS, ...commonJsExportNames(this.#source, load)])]);
  }

  execute(): void {
    const exported = this.#loader.load(this.#source) as Namespace;
    for (const name of this.exportNames()) {
      try {
        if (WHOLE_EXPORTS.includes(name)) this.values[name] = exported;
        else if (Object.hasOwn(exported, name)) this.values[name] = exported[name];
      } catch {
        // As in Node, a getter that throws leaves its export undefined.
      }
    }
  }
}
