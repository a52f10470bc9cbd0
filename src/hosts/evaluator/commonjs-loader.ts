import { createRequire, isBuiltin, Module } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "../../project/syntax/index.js";
import { nodeLoader } from "../node-internals/index.js";
import { withCode } from "./errors.js";
import type { Source } from "./fetch.js";
import { createDynamicImport, type Router } from "./imports.js";
import { runScript } from "./script.js";

// As long as the keyword that it replaces, so that no position moves.
const DYNAMIC_IMPORT = "$mport";

/** Runs one layer's CommonJS and JSON files. */
export class CommonJsLoader {
  /** The layer's `require.cache`. */
  readonly cache: Record<string, NodeJS.Module | undefined> = Object.create(null);
  readonly #router: Router;

  constructor(router: Router) {
    this.#router = router;
  }

  load(source: Source, parent?: NodeJS.Module): unknown {
    const { file } = source;
    const cached = this.cache[file];
    if (cached) return cached.exports;
    const module = new Module(file, parent);
    module.filename = file;
    module.paths = nodeLoader._nodeModulePaths(dirname(file));
    this.cache[file] = module;
    try {
      if (source.format === "json") module.exports = parseJson(source);
      else this.#run(source, module);
      module.loaded = true;
    } finally {
      // Unlike an ES module, a CommonJS file that failed is tried again.
      if (!module.loaded) {
        delete this.cache[file];
        if (parent) parent.children = parent.children.filter((child) => child !== module);
      }
    }
    return module.exports;
  }

  requireFor(file: string, parent?: NodeJS.Module): NodeJS.Require {
    const router = this.#router;
    const native = createRequire(file);
    function require(specifier: string): unknown {
      return router.require(checkSpecifier(specifier), file, parent);
    }
    function resolve(specifier: string, options?: { paths?: string[] }): string {
      if (options?.paths || isBuiltin(checkSpecifier(specifier))) return native.resolve(specifier, options);
      const { url } = router.host.resolve(specifier, file, "require");
      return url.startsWith("file:") ? fileURLToPath(url) : url;
    }
    resolve.paths = native.resolve.paths;
    return Object.assign(require, { resolve, main: native.main, extensions: native.extensions, cache: this.cache });
  }

  #run(source: Source, module: NodeJS.Module): void {
    const { file, map } = source;
    const require = this.requireFor(file, module);
    Object.defineProperty(module, "require", { value: require, writable: true, configurable: true });
    const scope = { exports: module.exports, require, module, __filename: file, __dirname: dirname(file) };
    const script = { name: file, code: redirectDynamicImports(source), maps: map ? [map] : [] };
    runScript(script, { ...scope, [DYNAMIC_IMPORT]: createDynamicImport(file, this.#router) }, module.exports);
  }
}

// vm's own option for import() is experimental, and needs a flag.
// https://github.com/nodejs/node/issues/51154
function redirectDynamicImports({ file, code }: Source): string {
  if (!/\bimport\s*[(/.]/.test(code)) return code;
  const { dynamicImports } = parse(file, code, { lang: "js", sourceType: "commonjs" }).module;
  const starts = new Set(dynamicImports.map(({ start }) => start));
  return code.replace(/\bimport\b/g, (keyword, offset: number) => (starts.has(offset) ? DYNAMIC_IMPORT : keyword));
}

function parseJson({ file, code }: Source): unknown {
  try {
    return JSON.parse(code);
  } catch (error) {
    throw new SyntaxError(`${file}: ${(error as Error).message}`, { cause: error });
  }
}

function checkSpecifier(specifier: unknown): string {
  if (typeof specifier === "string" && specifier) return specifier;
  const code = specifier === "" ? "ERR_INVALID_ARG_VALUE" : "ERR_INVALID_ARG_TYPE";
  throw withCode(new TypeError('The "id" argument must be a non-empty string'), code);
}
