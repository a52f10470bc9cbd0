// https://github.com/nodejs/node/blob/main/lib/internal/modules/cjs/loader.js
import Module from "node:module";

export interface CommonJsModule {
  readonly filename: string | null;
  require(this: CommonJsModule | undefined, specifier: string): unknown;
  /** Runs the text of a file. */
  _compile(this: CommonJsModule, source: string, file: string, format?: string): unknown;
}

interface CommonJsLoader {
  readonly prototype: CommonJsModule;
  /** Runs a file as the one that Node was started with, whichever its format. */
  runMain(file: string): void;
  /** Loads a file by the real loader, past `require` and whatever wraps it. */
  _load(specifier: string, parent?: CommonJsModule): unknown;
  _resolveFilename(specifier: string, parent?: CommonJsModule | null, ...rest: unknown[]): string;
  /** The node_modules folders that a file in `folder` looks in: its `module.paths`. */
  _nodeModulePaths(folder: string): string[];
}

/** Node's CommonJS loader, with the undocumented members that we call or wrap. */
export const nodeLoader = Module as unknown as CommonJsLoader;

/** An expression for the text of a CommonJS file, which has that file loaded by the real loader. */
export const LOAD_THIS_FILE = "module.constructor._load(module.filename)";

/** `require.main` is fixed when a `require` is made, so only the deprecated `process.mainModule` is up to date. */
export function isMainModule(module: CommonJsModule): boolean {
  return (module as unknown) === process.mainModule;
}
