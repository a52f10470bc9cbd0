import type { Source } from "../fetch.js";
import type { Loader } from "../loader.js";
import { commonJsExportNames } from "./commonjs-names.js";
import type { Namespace } from "./namespace.js";
import { ModuleRecord } from "./record.js";

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
const WHOLE_EXPORTS = major > 23 || (major === 23 && minor >= 1) ? ["default", "module.exports"] : ["default"];

/** A CommonJS or JSON file as an ES module sees it: a snapshot of its exports, taken when it has run. */
export class CommonJsRecord extends ModuleRecord {
  readonly #source: Source;
  readonly #loader: Loader;
  #names?: string[];

  constructor(url: string, source: Source, loader: Loader) {
    super(url);
    this.#source = source;
    this.#loader = loader;
  }

  override get isRunning(): boolean {
    return super.isRunning || this.#loader.commonJs.cache[this.#source.file]?.loaded === false;
  }

  exportNames(): string[] {
    if (this.#source.format === "json") return ["default"];
    return (this.#names ??= [...new Set([...WHOLE_EXPORTS, ...commonJsExportNames(this.#source, this.#loader.host)])]);
  }

  execute(): void {
    const exported = this.#loader.commonJs.load(this.#source) as Namespace;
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
