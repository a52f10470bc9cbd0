// Only a transformer is told which file imports, so this is where imports are judged under Jest.
import { createRequire } from "node:module";
import { join } from "node:path";
import { isComponentFile, isLoadableFile } from "../../../core/descriptor/index.js";
import { ResolutionError } from "../../../core/diagnostics/index.js";
import { isPathSpecifier } from "../../../project/imports/index.js";
import { sharedProject } from "../build/bundled-project.js";
import { reporting } from "../build/failures.js";
import type { BuildOptions } from "../build/options.js";
import { writtenImportsOf } from "../build/written-imports.js";
import { hashOf, ownFile } from "../generate/application.js";
import { identityAsCommonJs } from "../generate/marks.js";

export interface TransformerSettings {
  readonly options: BuildOptions;
  /** The pattern of the transformer that Jest would use if no other were configured. */
  readonly fallback?: string;
}

interface TransformOptions {
  readonly config: {
    readonly rootDir: string;
    readonly transform: readonly (readonly [pattern: string, path: string, settings?: unknown])[];
    readonly moduleNameMapper: readonly (readonly [pattern: string, targets: string | readonly string[]])[];
    readonly modulePaths?: readonly string[];
  };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
  readonly transformerConfig?: unknown;
}

type Step<Result> = (code: string, file: string, options: TransformOptions) => Result;

interface Transformer {
  readonly canInstrument?: boolean;
  readonly getCacheKey?: Step<string>;
  readonly process?: Step<{ code: string }>;
  readonly processAsync?: Step<Promise<{ code: string }>>;
  createTransformer?(settings: unknown): Transformer;
}

const load = createRequire(import.meta.url);
const UNCHANGED: Transformer = { process: (code) => ({ code }) };

function createTransformer({ options, fallback }: TransformerSettings): Transformer {
  const loaded = new Map<string, Transformer>();
  let latest = UNCHANGED;

  /** The transformer that would have had the file, and what it is to be called with. */
  function pass(code: string, file: string, given: TransformOptions): [Transformer, ...Parameters<Step<unknown>>] {
    const others = given.config.transform.filter(([, path]) => path !== ownFile("jest-transformer.cjs"));
    const configured = others.length > 1 ? others.filter(([pattern]) => pattern !== fallback) : others;
    const [pattern, path, settings] = configured.find(([each]) => new RegExp(each).test(file)) ?? [];
    const text = given.supportsStaticESM ? code : identityAsCommonJs(file, code);
    if (pattern === undefined || file.startsWith(ownFile("."))) return [UNCHANGED, text, file, given];

    if (!loaded.has(pattern)) {
      // mortise-ignore dynamic-import: it is the user's configuration
      const exported = load(path!) as Transformer & { default?: Transformer };
      const transformer = exported.default ?? exported;
      loaded.set(pattern, transformer.createTransformer?.(settings) ?? transformer);
    }
    return [loaded.get(pattern)!, text, file, { ...given, transformerConfig: settings }];
  }

  return {
    // Jest asks right after each file, so coverage is counted just as that file's transformer would have it.
    get canInstrument() {
      return latest.canInstrument;
    },
    // This is called for every file that is loaded, and the rest only for those that aren't in Jest's cache.
    getCacheKey(code, file, given) {
      reporting(() => rejectImports(options, code, file, given));
      const [next, ...args] = pass(code, file, given);
      return hashOf([
        next.getCacheKey?.(...args) ?? [args[0], file, given.configString, given.instrument],
        given.supportsStaticESM,
      ]);
    },
    process(code, file, given) {
      const [next, ...args] = pass(code, file, given);
      return (latest = next).process!(...args);
    },
    async processAsync(code, file, given) {
      const [next, ...args] = pass(code, file, given);
      const result = next.processAsync ? await next.processAsync(...args) : next.process!(...args);
      latest = next;
      return result;
    },
  };
}

function rejectImports(options: BuildOptions, code: string, importer: string, { config }: TransformOptions): void {
  const bundled = sharedProject(options, config.rootDir).current;
  if (!bundled.isSource(importer) || importer.startsWith(ownFile("."))) return;
  const gate = bundled.gate(options.conditions ?? ["node"]);
  const found = writtenImportsOf(bundled.project, importer, code).flatMap((written) => {
    const { specifier, kind, via } = written;
    if (via === "fixed-start") return gate.references.judge(importer, written, "some");
    if (via !== undefined && via !== "mock" && via !== "jsx") return [];
    const find = (each: string): string | undefined => gate.find({ importer, specifier: each, kind });
    // Jest can't load a style or a picture, so what one is mapped to is only a stub.
    const named = find(specifier);
    const isAsset = named !== undefined && !isLoadableFile(named) && !isComponentFile(named);
    const chosen = isAsset ? named : aliasesOf(specifier, config).map(find).find(Boolean);
    return gate.judge({ importer, specifier, kind, chosen }) ?? [];
  });
  if (found.length > 0) throw new ResolutionError(found);
}

/** What Jest's configuration makes of a specifier, in the order in which Jest tries it. */
function aliasesOf(specifier: string, { moduleNameMapper, modulePaths = [] }: TransformOptions["config"]): string[] {
  for (const [pattern, targets] of moduleNameMapper) {
    const groups = new RegExp(pattern).exec(specifier);
    if (groups)
      return [targets].flat().map((each) => each.replace(/\$(\d+)/g, (_, n: string) => groups[Number(n)] ?? ""));
  }
  return [specifier, ...(isPathSpecifier(specifier) ? [] : modulePaths.map((folder) => join(folder, specifier)))];
}

export default { createTransformer };
