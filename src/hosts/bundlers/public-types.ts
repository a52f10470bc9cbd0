// The types of the six entries. They name no bundler, so they hold where only one of the bundlers is installed.

export interface Options {
  /** The project's root, as a path or a `file:` URL. Default: found from the bundler's own folder. */
  readonly root?: string | URL;
  /** More root modules, beside those that own the entries. */
  readonly add?: readonly string[];
  /** The ids or modules of the only providers to bind. Default: all. */
  readonly providers?: readonly string[];
  /** Make warnings of what `mortise run --warn` tolerates. */
  readonly warn?: boolean;
  /** The export conditions that hold, such as "node" or "browser". Default: the bundler's. */
  readonly conditions?: readonly string[];
}

/** Gives a plugin for Vite, Vitest, Rollup or Rolldown. */
export type RollupAdapter = (options?: Options) => { name: string };

export type EsbuildAdapter = (options?: Options) => { name: string; setup(build: unknown): void };

/** Gives a plugin for webpack or Rspack. */
export type WebpackAdapter = (options?: Options) => { apply(compiler: unknown): void };

/** Gives a configuration of Next.js or Jest with mortise in it. One that is a promise or a function stays that. */
export type ConfigAdapter = <Config extends object>(config: Config, options?: Options) => Config;
