import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { isAbsolute, resolve } from "node:path";
import { CODE_EXTENSIONS, extensionPattern } from "../../../core/descriptor/index.js";
import { compareDiagnostics, describeDiagnostic, MortiseError } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { isPathSpecifier } from "../../../project/imports/index.js";
import { preloadAddons } from "../../../project/syntax/index.js";
import { FollowedProject } from "../build/bundled-project.js";
import type { BundledProject } from "../build/bundled-project.js";
import { reporting, withoutRepeats } from "../build/failures.js";
import { splitQuery } from "../build/gate.js";
import type { BundledImport, BundleGate } from "../build/gate.js";
import type { BuildOptions } from "../build/options.js";
import { BundledApplication, ownFile } from "../generate/application.js";
import type { ApplicationRequest } from "../generate/application.js";
import { identityMapOf, markIdentity } from "../generate/marks.js";
import { literal, relativeSpecifier } from "../generate/target.js";
import type { Generated, Target } from "../generate/target.js";
import { readVirtualSpecifier, virtualSpecifier } from "../runtime/virtual-specifier.js";
import { entryAfter, externalsBut } from "./settings.js";
import type { Compilation, Compiler, LoaderContext, ModuleFactory, ResolveData, WebpackModule } from "./webpack-api.js";

const NAME = "mortise";
const LOADER = ownFile("webpack-loader.cjs");
const RUNTIME = ownFile("bundle-runtime.js");

/** What a framework that runs webpack knows better than its configuration tells. */
export interface Framework {
  readonly conditions: readonly string[];
  requestFor(bundled: BundledProject): ApplicationRequest;
  /** Whether the file gets the application when it imports "mortise", and not only the tokens. */
  needsApplication(file: string): boolean;
  /** An expression for a resource's URL, given the one that makes an asset of it. */
  urlOf(file: string, asset: string): string;
}

/** A generated file is the runtime's with a query, for which the loader gives other text. */
function requestOf(generated: Generated | { kind: "start" }): string {
  return `!!${LOADER}!${RUNTIME}?${virtualSpecifier(generated)}`;
}

const START = requestOf({ kind: "start" });

interface Run {
  readonly bundled: BundledProject;
  readonly gate: BundleGate;
  readonly target: Target;
  readonly application: BundledApplication;
}

/** mortise in one compiler of webpack or Rspack. */
export class WebpackBuild {
  readonly #compiler: Compiler;
  readonly #followed: FollowedProject;
  readonly #framework: Framework | undefined;
  /** What the current compilation works with, or why there is nothing. */
  #run: Run | undefined;
  #failure: MortiseError | undefined;
  #watched: string[] = [];
  /** Imports that lead to no file, and so won't be in the graph. */
  #unresolved: (BundledImport & { specifier: string })[] = [];
  /** The specifiers that were redirected, by importer and new request. Rspack keeps only the latter. */
  readonly #written = new Map<string, string>();

  constructor(compiler: Compiler, options: BuildOptions, framework?: Framework) {
    this.#compiler = compiler;
    this.#followed = new FollowedProject(options, compiler.context);
    this.#framework = framework;
    const { hooks, webpack } = compiler;

    compiler.options.module.rules.push({
      test: new RegExp(extensionPattern(CODE_EXTENSIONS, [".vue", ".svelte", ".mdx"])),
      dependency: { not: "url" },
      enforce: "post",
      loader: LOADER,
    });
    const isOurs = (request: string): boolean =>
      request === "mortise" || request.includes(LOADER) || !!this.#run?.gate.namesModule(request);
    compiler.options.externals &&= externalsBut(isOurs, compiler.options.externals);
    // By then the default entry is there.
    if (!framework)
      hooks.environment.tap(NAME, () => (compiler.options.entry = entryAfter(START, compiler.options.entry)));

    let own: Compilation | undefined;
    hooks.beforeCompile.tapPromise(NAME, () => (own ? Promise.resolve() : this.#start()));
    hooks.thisCompilation.tap(NAME, (compilation) => {
      own = compilation;
      compilation.hooks.finishModules.tap(NAME, (modules) =>
        this.#report(compilation, this.#judge(compilation, modules)),
      );
    });
    hooks.compilation.tap(NAME, (compilation, { normalModuleFactory: factory }) => {
      factory.hooks.beforeResolve.tapPromise(NAME, (data) => this.#resolve(factory, data));
      webpack.NormalModule.getCompilationHooks(compilation).loader.tap(NAME, (context) => {
        context.mortise = (loading, code, map) => {
          const changed = reporting(() => this.#load(loading, code));
          if (changed === undefined) return undefined;
          // Without a map, the marked text would be shown as the source.
          const needsMap = loading.sourceMap && !map && !loading.resourceQuery.startsWith("?mortise:");
          return { code: changed, map: needsMap ? JSON.parse(identityMapOf(loading.resourcePath, code)) : map };
        };
      });
    });
    // Child compilers call these hooks too.
    hooks.afterCompile.tap(NAME, (compilation) => compilation === own && this.#finish(compilation));
    for (const hook of [hooks.run, hooks.watchRun]) hook.tap(NAME, () => (own = undefined));
  }

  async #start(): Promise<void> {
    this.#run = this.#failure = undefined;
    this.#unresolved = [];
    await preloadAddons();
    try {
      this.#followed.refresh();
      const bundled = this.#followed.current;
      this.#watched = bundled.definingFiles();
      const { conditionNames = [] } = this.#compiler.options.resolve;
      const conditions = bundled.options.conditions ?? this.#framework?.conditions ?? ["import", ...conditionNames];
      const request = this.#framework?.requestFor(bundled) ?? { entries: await this.#entries(bundled) };
      const target: Target = {
        conditions,
        specifierOf: (file) => (typeof file === "string" ? file : requestOf(file)),
        urlOf: (file) => {
          const asset = `new URL(${literal(relativeSpecifier(RUNTIME, file))}, import.meta.url)`;
          return this.#framework?.urlOf(file, asset) ?? asset;
        },
      };
      const application = new BundledApplication(bundled, conditions, request);
      this.#run = { bundled, gate: bundled.gate(conditions), target, application };
    } catch (error) {
      if (!(error instanceof MortiseError)) throw error;
      this.#failure = error;
    }
  }

  /** Packages among the entries, such as polyfills, have no say in the roots. */
  async #entries(bundled: BundledProject): Promise<string[]> {
    const { context, options } = this.#compiler;
    const entry = typeof options.entry === "function" ? await options.entry() : options.entry;
    const paths = Object.values(entry)
      .flatMap((each) => each.import ?? [])
      .filter((request) => request !== START)
      .map((request) => splitQuery(request.slice(request.lastIndexOf("!") + 1))[0])
      .flatMap((request) => (isPathSpecifier(request) ? resolve(context, request) : []))
      .filter((path) => bundled.isSource(path));
    return paths.length > 0 ? paths : [context];
  }

  async #resolve(factory: ModuleFactory, data: ResolveData): Promise<void> {
    const importer = data.contextInfo.issuer ?? "";
    if (data.request === "mortise") {
      const needsApplication = this.#framework?.needsApplication(importer) ?? true;
      data.request = requestOf({ kind: needsApplication ? "application" : "runtime" });
      return;
    }
    const gate = this.#run?.gate;
    if (!gate || !isAbsolute(importer)) return;
    const [specifier, query] = splitQuery(data.request);
    if (isBuiltin(specifier)) this.#unresolved.push({ importer, specifier });
    if (!gate.namesModule(specifier) || gate.isFoundUnaided(specifier)) return;

    const { dependencyType = "esm" } = data;
    const chosen = await new Promise<string | false | undefined>((done) =>
      factory
        .getResolver("normal", { dependencyType })
        .resolve({}, data.context, specifier, {}, (error, file) => done(error ? undefined : file)),
    );
    // An alias that switches an import off gives false.
    if (chosen || chosen === false) return;
    const imported = { importer, specifier, kind: kindOf(dependencyType) };
    const file = gate.find(imported);
    if (file) {
      data.request = file + query;
      this.#written.set(`${importer}\0${data.request}`, specifier + query);
    } else this.#unresolved.push(imported);
  }

  #load(context: LoaderContext, code: string): string | undefined {
    const { resourcePath: file, resourceQuery } = context;
    const generated = readVirtualSpecifier<Generated | { kind: "start" }>(resourceQuery.slice(1));
    if (generated?.kind === "runtime") return undefined;
    if (generated || !this.#run) context.cacheable(false);
    if (!this.#run) return generated && "";
    const { bundled, application, target } = this.#run;
    if (!generated) return bundled.isSource(file) ? markIdentity(file, code, bundled.labelOf(file)) : undefined;
    if (generated.kind !== "start") return application.sourceOf(generated, target);
    return application.hasActivators ? `import ${literal(requestOf({ kind: "application" }))};` : "";
  }

  #judge({ moduleGraph }: Compilation, modules: Iterable<WebpackModule>): Diagnostic[] {
    if (!this.#run) return [];
    const { bundled, gate } = this.#run;
    const fileOf = (module: WebpackModule | null): string | undefined => {
      const [path] = splitQuery(module?.resource ?? "");
      return isAbsolute(path) ? path : undefined;
    };

    const imports: BundledImport[] = [...this.#unresolved.filter(({ specifier }) => !isBuiltin(specifier))];
    const follow = (importer: string, module: WebpackModule, isWritten: boolean): void => {
      const seen = new Set<string | undefined>();
      for (const { dependency, module: target } of moduleGraph.getOutgoingConnections(module)) {
        const request = dependency?.request;
        if (!target || target === module || (request && seen.has(request))) continue;
        // What a ProvidePlugin puts in is the configuration's choice, like a compiler's helpers.
        if (dependency?.type === "provided") continue;
        seen.add(request);
        // `require.context` and computed imports go through a module that lists a folder.
        if (target.constructor.name === "ContextModule") follow(importer, target, false);
        else {
          const specifier = isWritten ? (this.#written.get(`${importer}\0${request}`) ?? request) : undefined;
          imports.push({ importer, specifier, kind: kindOf(dependency?.category), chosen: fileOf(target) });
        }
      }
    };
    for (const module of modules) {
      const file = fileOf(module);
      if (file !== undefined && file !== RUNTIME && bundled.isSource(file)) follow(file, module, true);
    }
    return imports.flatMap((each) => gate.judge(each) ?? []);
  }

  #finish(compilation: Compilation): void {
    for (const file of this.#watched) {
      (existsSync(file) ? compilation.fileDependencies : compilation.missingDependencies).add(file);
    }
    if (this.#failure) this.#fail(compilation, this.#failure.message);
    const messages = compilation.errors.map(({ message }) => message).join();
    const failed = this.#unresolved.filter(({ specifier }) =>
      new RegExp(`["']${specifier.replace(/\W/g, "\\$&")}["']`).test(messages),
    );
    const gate = this.#run?.gate;
    this.#report(
      compilation,
      failed.flatMap((each) => (isBuiltin(each.specifier) && (gate?.judge(each) ?? gate?.explainBuiltin(each))) || []),
    );
  }

  #report(compilation: Compilation, found: Diagnostic[]): void {
    for (const each of withoutRepeats(found.sort(compareDiagnostics)))
      this.#fail(compilation, describeDiagnostic(each));
  }

  /** First, since some frameworks show only one error. */
  #fail(compilation: Compilation, message: string): void {
    compilation.errors.unshift(Object.assign(new this.#compiler.webpack.WebpackError(message), { stack: "" }));
  }
}

function kindOf(category: string | undefined): "import" | "require" {
  return category === "commonjs" ? "require" : "import";
}
