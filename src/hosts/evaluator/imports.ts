// What a file's code is given to reach other files.
import { dirname } from "node:path";
import type { ModuleRequest } from "../compile/index.js";
import { unsupportedPhase } from "./errors.js";
import type { Host } from "./host.js";
import type { Namespace } from "./records/namespace.js";
import type { ModuleRecord } from "./records/record.js";

type Attributes = Record<string, string>;

/** Sends each import of the file at the path `importer` to the layer that owns its target, or to Node. */
export interface Router {
  readonly host: Host;
  /** The module that an import statement names. */
  dependency(request: ModuleRequest, importer: string): ModuleRecord;
  import(specifier: string, importer: string, attributes: Attributes): Promise<Namespace>;
  importSource(specifier: string, importer: string, attributes: Attributes): object;
  require(specifier: string, importer: string, parent?: NodeJS.Module): unknown;
}

/** `import`, for calls such as `import(…)` and `import.source(…)`. */
export function createDynamicImport(importer: string, router: Router): object {
  const dynamicImport = async (specifier: unknown, options?: unknown): Promise<Namespace> =>
    await router.import(`${specifier}`, importer, attributesIn(options));
  return Object.assign(dynamicImport, {
    source: async (specifier: unknown, options?: unknown) =>
      router.importSource(`${specifier}`, importer, attributesIn(options)),
    defer: () => Promise.reject(unsupportedPhase("import.defer()", importer)),
  });
}

/** https://tc39.es/ecma262/#sec-evaluate-import-call */
function attributesIn(options: unknown): Attributes {
  if (options === undefined) return {};
  if (Object(options) !== options) throw new TypeError("The second argument of import() must be an object");
  const { with: attributes = {} } = options as { with?: unknown };
  if (Object(attributes) !== attributes) throw new TypeError("The 'with' option must be an object");
  const entries = Object.entries(attributes as object);
  if (entries.some(([, value]) => typeof value !== "string")) {
    throw new TypeError("Import attribute value must be a string");
  }
  return Object.fromEntries(entries);
}

export function createImportMeta(url: string, file: string, host: Host): object {
  function resolve(specifier: unknown): string {
    const text = `${specifier}`;
    try {
      return host.resolve(text, file, "import").url;
    } catch (error) {
      // A path resolves whether or not there is a file at its end.
      const isPath = /^(\.{0,2}\/|\.{1,2}$|file:)/.test(text);
      const { code = "" } = error as NodeJS.ErrnoException;
      if (isPath && /MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT/.test(code)) return new URL(text, url).href;
      throw error;
    }
  }
  const meta = Object.assign(Object.create(null), {
    dirname: dirname(file),
    filename: file,
    ...("main" in import.meta && { main: false }),
    resolve,
    url,
  });
  host.onMeta(meta, file);
  return meta;
}
