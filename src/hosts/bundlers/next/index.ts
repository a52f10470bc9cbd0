import { existsSync } from "node:fs";
import { join } from "node:path";
import { LOCK_FILES } from "../../../project/discovery/index.js";
import { foldersUpFrom } from "../../../project/files/index.js";
import { BundledProject } from "../build/bundled-project.js";
import { adapting, checkOptions } from "../build/options.js";
import type { BuildOptions } from "../build/options.js";
import { hashOf, ownFile } from "../generate/application.js";
import { GeneratedFolder } from "../generate/folder.js";
import type { ConfigAdapter } from "../public-types.js";
import { WebpackBuild } from "../webpack/plugin.js";
import type { Compiler } from "../webpack/webpack-api.js";
import {
  conditionsOf,
  longLivedFiles,
  needsApplication,
  requestFor,
  resourceGlobs,
  resourceUrlOf,
} from "./application.js";
import type { Side } from "./application.js";
import type { TurbopackSettings } from "./turbopack-loader.js";

interface WebpackConfig {
  readonly plugins: unknown[];
}

interface WebpackContext {
  readonly dir: string;
  readonly dev: boolean;
  readonly nextRuntime?: "nodejs" | "edge";
}

/** The part of Next's configuration that is used here. */
interface NextConfig {
  readonly experimental?: object;
  readonly outputFileTracingRoot?: string;
  readonly outputFileTracingIncludes?: Readonly<Record<string, readonly string[]>>;
  readonly transpilePackages?: readonly string[];
  readonly turbopack?: { readonly root?: string; readonly rules?: Readonly<Record<string, unknown>> };
  readonly webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig) | null;
}

const SOURCES = "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}";
const ALL_ROUTES = "/**";
const SIDES: readonly (readonly [Side, condition: unknown])[] = [
  ["browser", "browser"],
  ["edge", "edge-light"],
  ["node", { not: { any: ["browser", "edge-light"] } }],
];

const withMortise: ConfigAdapter = (given, givenOptions) => {
  const options = checkOptions(givenOptions);
  return adapting(given, (config: NextConfig): NextConfig => {
    const bundled = BundledProject.attempt(options, process.cwd());
    const root = config.outputFileTracingRoot === undefined && bundled ? rootFor(bundled) : undefined;
    const { rules = {} } = config.turbopack ?? {};
    const resources = bundled ? resourceGlobs(bundled, process.cwd()) : [];
    const traced = config.outputFileTracingIncludes;
    return {
      ...config,
      ...(resources.length > 0 && {
        outputFileTracingIncludes: { ...traced, [ALL_ROUTES]: [...(traced?.[ALL_ROUTES] ?? []), ...resources] },
      }),
      // The modules lie beside Next's folder, where webpack's build compiles nothing by default.
      experimental: { externalDir: true, ...config.experimental },
      transpilePackages: [...(config.transpilePackages ?? []), ...(bundled?.installedNames ?? [])],
      turbopack: {
        ...(root && { root }),
        ...config.turbopack,
        rules: { ...rules, [SOURCES]: [...[rules[SOURCES] ?? []].flat(), ...turbopackRules(options, bundled)] },
      },
      webpack(webpackConfig, context) {
        const result = config.webpack?.(webpackConfig, context) ?? webpackConfig;
        result.plugins.push({ apply: (compiler: Compiler) => applyTo(compiler, options, context) });
        return result;
      },
    };
  });
};

export default withMortise;

/** Turbopack reads nothing above its root, which it takes from a lock file. */
function rootFor({ project }: BundledProject): string | undefined {
  const isLocked = (folder: string): boolean => LOCK_FILES.some((name) => existsSync(join(folder, name)));
  return foldersUpFrom(project.root).some(isLocked) ? undefined : project.root;
}

function turbopackRules(options: BuildOptions, bundled: BundledProject | undefined): object[] {
  const folder = new GeneratedFolder(bundled?.project.root ?? process.cwd());
  // The quoted name makes the rules match. The hash keeps Turbopack's cache from serving an earlier build's bindings.
  const text = `// "mortise" ${hashOf([bundled?.signature, process.env.MORTISE_PREFER])}\n`;
  const write = (kind: string): string => folder.write(`${kind}.mjs`, text);
  const placeholders = { application: write("application"), runtime: write("runtime"), exports: write("exports") };
  const loader = ownFile("turbopack-loader.cjs");
  const isOurs = { any: [{ not: "foreign" }, { content: /["']mortise["']/ }] };
  const isDev = process.env.NODE_ENV === "development";
  return SIDES.map(([side, condition]) => ({
    condition: { all: [condition, isOurs] },
    loaders: [{ loader, options: { options, side, isDev, placeholders } satisfies TurbopackSettings }],
  }));
}

function applyTo(compiler: Compiler, options: BuildOptions, { dir, dev, nextRuntime }: WebpackContext): void {
  const side = nextRuntime === undefined ? "browser" : nextRuntime === "edge" ? "edge" : "node";
  const conditions = conditionsOf(side, dev);
  new WebpackBuild(compiler, options, {
    conditions,
    needsApplication: (file) => needsApplication(file),
    requestFor: (bundled) => requestFor(dir, side, dev ? longLivedFiles(bundled, conditions) : []),
    urlOf: (file, asset) => resourceUrlOf(side, dir, file, asset),
  });
}
