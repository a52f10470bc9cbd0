import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { ModuleCache } from "./cache.js";
import { CommonJsLoader } from "./commonjs-loader.js";
import { layerClosed } from "./errors.js";
import { evaluate, evaluateSync } from "./evaluate.js";
import type { Evaluator } from "./evaluator.js";
import { fetchSource } from "./fetch.js";
import type { EvaluatorHost } from "./host.js";
import { NativeLoader } from "./native-loader.js";
import { createNamespace, refreshNamespace, type Namespace } from "./records/namespace.js";
import type { ModuleRecord } from "./records/record.js";

// Taken now, so that a test's fake timers can't stall an import.
const nextTurn = setImmediate;

/** The inside of an Evaluator: sends each import and require to the layer that owns the file, or to Node. */
export class Loader {
  readonly commonJs = new CommonJsLoader(this);
  readonly native: NativeLoader;
  readonly #cache = new ModuleCache(this);
  readonly #imports = new Map<string, Promise<void>>();
  readonly #required = new Map<string, unknown>();
  readonly #loaderOf: (evaluator: Evaluator) => Loader;
  #isClosed = false;

  constructor(
    readonly host: EvaluatorHost,
    loaderOf: (evaluator: Evaluator) => Loader,
  ) {
    this.#loaderOf = loaderOf;
    this.native = new NativeLoader(host, (file) => this.commonJs.requireFor(file));
  }

  async import(url: string, attributes: Record<string, string>): Promise<Namespace> {
    // Like Node, let the event loop turn: the importer's graph goes first, and V8 can let go of closed layers' maps.
    await (this.#cache.has(url) ? undefined : nextTurn());
    this.#assertOpen(url);
    const record = this.#cache.own(url, attributes);
    const evaluation = this.#imports.get(url) ?? evaluate(record, () => this.#assertOpen(url));
    const isFirst = !this.#imports.has(url);
    this.#imports.set(url, evaluation);
    await evaluation;
    if (isFirst) refreshNamespace(record.namespace);
    return record.namespace;
  }

  require(url: string, parent?: NodeJS.Module): unknown {
    this.#assertOpen(url);
    const file = fileURLToPath(url);
    if (file.endsWith(".node")) return this.native.require(url);
    const cached = this.commonJs.cache[file];
    if (cached) return cached.exports;
    if (this.#required.has(url)) return this.#required.get(url);

    const source = this.#cache.holdsEsModule(url) ? undefined : fetchSource(file, this.host);
    if (source && source.format !== "module") return this.commonJs.load(source, parent);
    const record = this.#cache.own(url, {}, source);
    evaluateSync(record);
    const exported = asRequired(record);
    this.#required.set(url, exported);
    return exported;
  }

  /** The module that an import statement names. */
  dependency(specifier: string, importer: string, attributes: Record<string, string>): ModuleRecord {
    const { url, owner } = this.#resolve(specifier, importer, "import");
    return owner ? owner.#cache.own(url, attributes) : this.#cache.native(url, attributes);
  }

  requireFrom(specifier: string, importer: string, parent?: NodeJS.Module): unknown {
    const { url, owner } = this.#resolve(specifier, importer, "require");
    // An ancestor's module must not point at a parent in this layer: it would outlive it.
    return owner ? owner.require(url, owner === this ? parent : undefined) : this.native.require(url);
  }

  dynamicImportFor(
    importer: string,
  ): (specifier: unknown, options?: { with?: Record<string, string> }) => Promise<Namespace> {
    return async (specifier, options) => {
      const attributes = { ...options?.with };
      const { url, owner } = this.#resolve(`${specifier}`, importer, "import");
      return await (owner ?? this.native).import(url, attributes);
    };
  }

  close(): void {
    this.#isClosed = true;
    this.#cache.clear();
    this.#imports.clear();
    this.#required.clear();
    for (const file of Object.keys(this.commonJs.cache)) delete this.commonJs.cache[file];
  }

  #resolve(specifier: string, importer: string, kind: "import" | "require"): { url: string; owner?: Loader } {
    this.#assertOpen(`"${specifier}" from ${importer}`);
    const { url, evaluator } = this.host.resolve(specifier, importer, kind);
    const owner = evaluator && this.#loaderOf(evaluator);
    if (owner) owner.#assertOpen(url);
    return { url, owner };
  }

  #assertOpen(what: string): void {
    if (this.#isClosed) throw layerClosed(what);
  }
}

/** What require() gives for an ES module: Node marks a default export for the sake of transpiled importers. */
function asRequired({ namespace, values }: ModuleRecord): unknown {
  if ("module.exports" in namespace) return namespace["module.exports"];
  const isMarked = "default" in namespace && !("__esModule" in namespace);
  const exported = isMarked
    ? createNamespace([...Object.keys(namespace), "__esModule"], Object.create(values, { __esModule: { value: true } }))
    : namespace;
  refreshNamespace(exported);
  return exported;
}
