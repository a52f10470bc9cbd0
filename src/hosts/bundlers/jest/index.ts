import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { CODE_EXTENSIONS, extensionPattern } from "../../../core/descriptor/index.js";
import { BundledProject } from "../build/bundled-project.js";
import { adapting, checkOptions } from "../build/options.js";
import type { BuildOptions } from "../build/options.js";
import { ownFile } from "../generate/application.js";
import { GeneratedFolder } from "../generate/folder.js";
import { literal } from "../generate/target.js";
import type { ConfigAdapter } from "../public-types.js";
import type { ResolverSettings } from "./resolver.js";
import type { TransformerSettings } from "./transformer.js";

/** The part of Jest's configuration that is used here. */
interface JestConfig {
  readonly rootDir?: string;
  readonly preset?: string | null;
  readonly projects?: readonly (string | JestConfig)[];
  readonly resolver?: string | null;
  readonly setupFilesAfterEnv?: readonly string[];
  readonly transform?: Readonly<Record<string, unknown>>;
  readonly transformIgnorePatterns?: readonly string[];
  readonly unmockedModulePathPatterns?: readonly string[];
}

// Jest looks for babel-jest under the pattern that matches "a.js", which the slash keeps this one from being.
const SOURCES = `/.*${extensionPattern(CODE_EXTENSIONS, [".vue", ".svelte"])}`;
const BY_BABEL = "(?:\\.[jt]sx?)$";
const IGNORED = ["/node_modules/", "\\.pnp\\.[^\\/]+$"];

const withMortise: ConfigAdapter = (given, givenOptions) => {
  const options = checkOptions(givenOptions);
  return adapting(given, (config: JestConfig) => adapt(config, options));
};

export default withMortise;

function adapt(config: JestConfig, options: BuildOptions): JestConfig {
  if (config.projects) {
    return {
      ...config,
      projects: config.projects.map((each) => (typeof each === "string" ? each : adapt(each, options))),
    };
  }
  // Jest doesn't tell a configuration where it lies, so the current folder has to do until the tests run.
  const folder = resolve(config.rootDir?.replace("<rootDir>", ".") ?? "");
  const bundled = BundledProject.attempt(options, folder) ?? BundledProject.attempt(options, process.cwd());
  const inherited = { ...presetOf(config, folder), ...config };
  const installed = bundled?.installedNames ?? [];

  const transformer = { options, fallback: config.transform ? undefined : BY_BABEL } satisfies TransformerSettings;
  return {
    ...config,
    resolver: writeResolver(bundled?.project.root ?? process.cwd(), {
      options,
      resolver: inherited.resolver ?? undefined,
    }),
    // The first that matches is used. mortise's passes each file on to the next.
    transform: {
      [SOURCES]: [ownFile("jest-transformer.cjs"), transformer],
      ...(config.transform ?? { [BY_BABEL]: "babel-jest" }),
    },
    setupFilesAfterEnv: [ownFile("jest-setup.cjs"), ...(config.setupFilesAfterEnv ?? [])],
    unmockedModulePathPatterns: [
      ...(inherited.unmockedModulePathPatterns ?? []),
      "jest-runtime\\.cjs$",
      "-answer\\.cjs$",
    ],
    ...(installed.length > 0 && {
      transformIgnorePatterns: (inherited.transformIgnorePatterns ?? IGNORED).map((each) => except(installed, each)),
    }),
  };
}

/** Jest merges only some keys of a preset, and lets ours replace the others. */
function presetOf({ preset }: JestConfig, folder: string): JestConfig {
  if (!preset) return {};
  const load = createRequire(join(folder, "jest.config.js"));
  const path = preset.replace("<rootDir>", folder);
  for (const specifier of [`${path}/jest-preset`, `${path}/jest-preset.cjs`, `${path}/jest-preset.mjs`, path]) {
    try {
      const loaded = load(specifier) as JestConfig & { default?: JestConfig };
      return loaded.default ?? loaded;
    } catch {
      // Jest reports a preset that can't be loaded.
    }
  }
  return {};
}

/** Jest gives a resolver no options, so it gets a file that has them. */
function writeResolver(root: string, settings: ResolverSettings): string {
  const source = `module.exports = require(${literal(ownFile("jest-resolver.cjs"))})(${literal(settings)});\n`;
  return new GeneratedFolder(root).write("resolver.cjs", source);
}

/** A pattern for what `pattern` matches outside of the named packages. */
function except(names: readonly string[], pattern: string): string {
  const packages = names.map((name) => name.replaceAll(".", "\\.")).join("|");
  return `^(?!.*/node_modules/(?:${packages})/(?!.*node_modules/)).*(?:${pattern})`;
}
