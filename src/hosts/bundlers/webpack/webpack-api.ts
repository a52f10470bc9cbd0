// The part of webpack's interface that is used here. Rspack has it too.

interface Hook<Args extends unknown[]> {
  tap(name: string, listener: (...args: Args) => void): void;
  tapPromise(name: string, listener: (...args: Args) => Promise<void>): void;
}

export interface WebpackModule {
  /** A file's path, with its query. */
  readonly resource?: string;
  identifier(): string;
}

export interface Connection {
  readonly dependency: { readonly request?: string; readonly category?: string; readonly type?: string } | null;
  readonly module: WebpackModule | null;
}

export interface ResolveData {
  request: string;
  readonly context: string;
  /** The files of a `require.context` or a computed import have no issuer. */
  readonly contextInfo: { readonly issuer?: string | null };
  readonly dependencyType?: string;
}

export interface ModuleFactory {
  readonly hooks: { readonly beforeResolve: Hook<[ResolveData]> };
  getResolver(
    type: "normal",
    options: { dependencyType: string },
  ): {
    resolve(
      info: object,
      folder: string,
      request: string,
      context: object,
      callback: (error: Error | null, file?: string | false) => void,
    ): void;
  };
}

export interface Compilation {
  readonly errors: Error[];
  readonly fileDependencies: { add(file: string): void };
  readonly missingDependencies: { add(file: string): void };
  readonly moduleGraph: { getOutgoingConnections(module: WebpackModule): Iterable<Connection> };
  readonly hooks: { readonly finishModules: Hook<[Iterable<WebpackModule>]> };
}

export type Entry = Readonly<Record<string, { readonly import?: readonly string[]; readonly dependOn?: unknown }>>;

export interface Compiler {
  readonly context: string;
  readonly watchMode: boolean;
  readonly options: {
    entry: Entry | (() => Promise<Entry>);
    readonly resolve: { readonly conditionNames?: readonly string[] };
    readonly module: { readonly rules: unknown[] };
    externals?: unknown;
  };
  readonly hooks: {
    readonly environment: Hook<[]>;
    readonly run: Hook<[]>;
    readonly watchRun: Hook<[]>;
    readonly beforeCompile: Hook<[]>;
    readonly compilation: Hook<[Compilation, { readonly normalModuleFactory: ModuleFactory }]>;
    readonly thisCompilation: Hook<[Compilation]>;
    readonly afterCompile: Hook<[Compilation]>;
  };
  readonly webpack: {
    readonly WebpackError: new (message: string) => Error;
    readonly NormalModule: {
      getCompilationHooks(compilation: Compilation): { readonly loader: Hook<[LoaderContext]> };
    };
  };
}

export interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  readonly rootContext: string;
  readonly sourceMap?: boolean;
  getOptions(): unknown;
  getResolve(options: object): (folder: string, request: string) => Promise<string | false>;
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  cacheable(flag: boolean): void;
  async(): (error: Error | null, code?: string, map?: unknown) => void;
  /** The plugin's own: what to make of a file. Nothing leaves it as it is. */
  mortise?: (context: LoaderContext, code: string, map: unknown) => { code: string; map?: unknown } | undefined;
}
