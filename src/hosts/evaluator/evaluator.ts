import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { CommonJsLoader } from "./commonjs-loader.js";
import { layerClosed, unsupportedPhase } from "./errors.js";
import { evaluate, evaluateSync } from "./evaluate.js";
import { fetchSource } from "./fetch.js";
import type { Host } from "./host.js";
import type { Router } from "./imports.js";
import { ModuleCache } from "./module-cache.js";
import { NativeLoader } from "./native-loader.js";
import { createNamespace, refreshNamespace, type Namespace } from "./records/namespace.js";
import type { ModuleRecord } from "./records/record.js";

// Taken now, so that a test's fake timers can't stall an import.
const nextTurn = setImmediate;

export type EvaluatorHost = Host<Evaluator>;

/** Holds one instance of each file of a closable layer. */
export class Evaluator {
  readonly #host: EvaluatorHost;
  readonly #commonJs: CommonJsLoader;
  readonly #native: NativeLoader;
  readonly #cache: ModuleCache;
  readonly #imports = new Map<string, Promise<void>>();
  readonly #required = new Map<string, unknown>();
  #isClosed = false;

  constructor(host: EvaluatorHost) {
    const router = this.#routerFor(host);
    this.#host = host;
    this.#commonJs = new CommonJsLoader(router);
    this.#native = new NativeLoader(host, (file) => this.#commonJs.requireFor(file));
    this.#cache = new ModuleCache(router, this.#commonJs, this.#native);
  }

  /** Imports one of this evaluator's own files, by its `file:` URL. */
  import(url: string, attributes: Record<string, string> = {}): Promise<Namespace> {
    return this.#import(url, attributes, (exports) => exports);
  }

  /** As `import`, with the exports wrapped, because a promise would call one that is named `then`. */
  importWrapped(url: string, attributes: Record<string, string> = {}): Promise<{ exports: Namespace }> {
    return this.#import(url, attributes, (exports) => ({ exports }));
  }

  async #import<T>(url: string, attributes: Record<string, string>, resultOf: (exports: Namespace) => T): Promise<T> {
    // Like Node, let the event loop turn: the importer's graph goes first, and V8 can let go of closed layers' maps.
    await (this.#cache.has(url) ? undefined : nextTurn());
    this.#assertOpen(url);
    const record = this.#cache.own(url, attributes);
    const evaluation = this.#imports.get(url) ?? evaluate(record, () => this.#assertOpen(url));
    const isFirst = !this.#imports.has(url);
    this.#imports.set(url, evaluation);
    await evaluation;
    if (isFirst) refreshNamespace(record.namespace);
    return resultOf(record.namespace);
  }

  require(url: string, parent?: NodeJS.Module): unknown {
    this.#assertOpen(url);
    const file = fileURLToPath(url);
    if (file.endsWith(".node")) return this.#native.require(url);
    const cached = this.#commonJs.cache[file];
    if (cached) return cached.exports;
    if (this.#required.has(url)) return this.#required.get(url);

    const source = this.#cache.holdsEsModule(url) ? undefined : fetchSource(file, this.#host);
    if (source && source.format !== "module") return this.#commonJs.load(source, parent);
    const record = this.#cache.own(url, {}, source);
    evaluateSync(record);
    const exported = asRequired(record);
    this.#required.set(url, exported);
    return exported;
  }

  /** Lets go of every module. Code that is still held runs on, but whatever it loads fails with "layer-closed". */
  close(): void {
    this.#isClosed = true;
    this.#cache.clear();
    this.#imports.clear();
    this.#required.clear();
    for (const file of Object.keys(this.#commonJs.cache)) delete this.#commonJs.cache[file];
  }

  #routerFor(host: EvaluatorHost): Router {
    const resolve: EvaluatorHost["resolve"] = (specifier, importer, kind) => {
      this.#assertOpen(`"${specifier}" from ${importer}`);
      const resolved = host.resolve(specifier, importer, kind);
      if (resolved.evaluator) resolved.evaluator.#assertOpen(resolved.url);
      return resolved;
    };
    return {
      host,
      dependency: ({ specifier, attributes, phase }, importer) => {
        if (phase === "defer") throw unsupportedPhase("import defer", importer);
        const { url, evaluator } = resolve(specifier, importer, "import");
        if (phase === "source") return (evaluator ?? this).#cache.sourcePhase(url, attributes);
        return evaluator ? evaluator.#cache.own(url, attributes) : this.#cache.native(url, attributes);
      },
      import: (specifier, importer, attributes) => {
        const { url, evaluator } = resolve(specifier, importer, "import");
        return (evaluator ?? this.#native).import(url, attributes);
      },
      importSource: (specifier, importer, attributes) => {
        const { url, evaluator } = resolve(specifier, importer, "import");
        return (evaluator ?? this).#cache.sourcePhase(url, attributes).source;
      },
      require: (specifier, importer, parent) => {
        const { url, evaluator } = resolve(specifier, importer, "require");
        // An ancestor's module must not point at a parent in this layer: it would outlive it.
        return evaluator ? evaluator.require(url, evaluator === this ? parent : undefined) : this.#native.require(url);
      },
    };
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
