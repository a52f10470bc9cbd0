import * as z from "zod/mini";
import { quoted } from "../diagnostics/index.js";
import { splitExportName } from "./names.js";
import * as part from "./schema-parts.js";
import { key, object, rule } from "./schema-parts.js";
import type { Objection } from "./validate.js";

/**
 * The keys that mean just what is written. A new one is added here and to `plainKeys`, and nowhere else: it reaches
 * `ModuleDescriptor`, patches, images, `describe` and the explorer from there.
 */
export interface PlainKeys {
  /** The descriptor's own. The project file can give the module more. */
  readonly tags?: readonly string[];
  /** What to use instead of this module. */
  readonly deprecated?: string;
}

/** A `module-info.json` as it is written. */
export interface WrittenDescriptor extends WrittenPatch {
  readonly $schema?: string;
  readonly name?: string;
  readonly version?: string;
  readonly description?: string;
  readonly main?: string;
  readonly activator?: string;
}

/** The keys that the project file's `patch` can add to. */
export interface WrittenPatch extends PlainKeys {
  readonly requires?: readonly (string | WrittenRequirement)[];
  readonly exports?: Readonly<Record<string, string | WrittenExport>>;
  readonly uses?: readonly (string | WrittenUse)[];
  readonly provides?: readonly WrittenProvision[];
  readonly builtins?: readonly string[];
  readonly resources?: string;
  readonly properties?: Readonly<Record<string, unknown>>;
}

export interface WrittenRequirement {
  readonly module: string;
  readonly version?: string;
  readonly transitive?: boolean;
  readonly static?: boolean;
  readonly test?: boolean;
}

export interface WrittenExport {
  readonly path?: string;
  readonly to?: readonly string[];
  readonly deprecated?: string;
}

export interface WrittenUse {
  readonly service: string;
  readonly min?: number;
  readonly max?: number;
}

export interface WrittenProvision {
  readonly service: string;
  readonly with: string;
  readonly id?: string;
  readonly priority?: number;
  readonly when?: readonly string[];
  readonly properties?: Readonly<Record<string, unknown>>;
}

export function requiredName(entry: string | WrittenRequirement): string {
  return typeof entry === "string" ? entry : entry.module;
}

function objectToRequirement({ test, transitive }: WrittenRequirement): Objection | undefined {
  if (!(test && transitive)) return undefined;
  return { message: "a test requirement can't be transitive", hint: 'remove "test" or "transitive"' };
}

function objectToRepeats(requires: readonly (string | WrittenRequirement)[]): Objection[] {
  const seen = new Set<string>();
  return requires.flatMap((entry, index) => {
    const name = requiredName(entry);
    if (seen.size < seen.add(name).size) return [];
    return { message: `${quoted(name)} is required twice`, hint: "merge the two entries", at: [index] };
  });
}

function objectToExports(exports: Readonly<Record<string, string | WrittenExport>>): Objection[] {
  const stars = (text: string): number => text.split("*").length - 1;
  return Object.entries(exports).flatMap(([subpath, entry]): Objection | [] => {
    const path = typeof entry === "string" ? entry : entry.path;
    if (subpath !== "." && !/^\.\/[^\\]+$/.test(subpath)) {
      const hint = 'a key is "." or starts with "./"; conditions belong in package.json, whose exports are the default';
      return { message: `${quoted(subpath)} is no subpath`, hint, at: [subpath, ""] };
    }
    if (stars(subpath) > 1 || (path !== undefined && stars(path) > 0 && stars(subpath) === 0)) {
      const hint = 'a pattern has one "*" in its key, as in "./fees/*": "./src/fees/*.ts"';
      return { message: `${quoted(subpath)} and its path don't form a pattern`, hint, at: [subpath, ""] };
    }
    return [];
  });
}

function objectToBounds({ min = 0, max = Infinity }: WrittenUse): Objection | undefined {
  return min > max ? { message: `min is ${min}, above max, which is ${max}`, hint: "swap or change them" } : undefined;
}

function objectToProviderPath(text: string): Objection | undefined {
  if (text.endsWith("#"))
    return { message: `${quoted(text)} names no export`, hint: 'add the name, or remove the "#"' };
  return part.objectToModulePath(splitExportName(text).head);
}

function objectToConditions(conditions: readonly string[]): Objection[] {
  if (conditions.length === 0) return [{ message: "no condition can hold", hint: 'name one, or remove "when"' }];
  const hint = 'name one export condition in each entry, such as "node" or "browser"';
  return conditions.flatMap((name, index) =>
    /^[^\s,!.][^\s,]*$/.test(name) ? [] : { message: `${quoted(name)} is no condition`, hint, at: [index] },
  );
}

// Building a schema takes time at every start, so the parts that many descriptors lack are built on first use.
const requirement = z.lazy(() =>
  object({
    module: part.moduleName.check(z.describe("The name of a module or of a plain npm package.")),
    version: key(part.versionRange, "A semver range that its version must satisfy."),
    transitive: key(z.boolean(), "Whoever reads this module reads the required one too."),
    static: key(
      z.boolean(),
      "Needed for types only, or optional at run time: read if it is there, but never pulled in.",
    ),
    test: key(z.boolean(), "Read by test files only."),
  }).check(rule(objectToRequirement)),
);

const exportEntry = z.lazy(() =>
  object({
    path: key(part.modulePath, "The exported file. Default: what package.json exports under this subpath."),
    to: key(z.array(part.selector("readers")), "Selectors of the only modules, in any layer, that may import it."),
    deprecated: key(part.sentence, "What to use instead. Importing it gives a warning."),
  }),
);

const use = z.lazy(() =>
  object({
    service: part.serviceName.check(z.describe("The service, as <export specifier>#<export name>.")),
    min: key(part.count, "The fewest providers that the module can work with."),
    max: key(part.count, "The most providers that the module accepts."),
  }).check(rule(objectToBounds)),
);

const provision = z.lazy(() =>
  object({
    service: part.serviceName.check(z.describe("The service, as <export specifier>#<export name>.")),
    with: z
      .string()
      .check(
        rule(objectToProviderPath),
        z.describe("The provider: <path>#<export name>, or a path for its default export."),
      ),
    id: key(z.string(), "What get(id), prefer and disable call it. Default: the module's name."),
    priority: key(z.number(), "Providers with a higher priority come first. Default: 0."),
    when: key(
      z.array(z.string()).check(rule(objectToConditions)),
      'Export conditions, such as "node" or "browser". It is bound only where one of them holds. Default: everywhere.',
    ),
    properties: key(part.properties, "Data that consumers can read without loading the provider."),
  }),
);

const plainKeys = {
  tags: key(z.array(part.tag), 'Words that selectors find the module by, such as "feature" or "scope:shop".'),
  deprecated: key(part.sentence, "What to use instead of this module. Importing it gives a warning."),
} satisfies Record<keyof PlainKeys, z.ZodMiniType>;

/** @internal */
export const PLAIN_KEYS = Object.keys(plainKeys) as readonly (keyof PlainKeys)[];

export const patchableKeys = {
  ...plainKeys,
  requires: key(
    z.array(z.union([part.moduleName, requirement])).check(rule(objectToRepeats)),
    "The modules and plain npm packages that this module reads.",
  ),
  exports: key(
    z.record(z.string(), z.union([part.modulePath, exportEntry])).check(rule(objectToExports)),
    "The files that other modules may import, by subpath. Default: those of package.json, else index.* or src/index.*.",
  ),
  uses: key(z.array(z.union([part.serviceName, use])), "The services that this module may load."),
  provides: key(z.array(provision), "The services that this module implements."),
  builtins: key(
    z.array(part.builtinName),
    'The builtins that it may import; "fs" covers "node:fs/promises". Default: all.',
  ),
  properties: key(part.properties, "Settings that the module reads at run time, and that a host can patch."),
};

/** @internal */
export const descriptorSchema: z.ZodMiniType<WrittenDescriptor> = object({
  $schema: key(z.string(), "The JSON Schema that editors complete this file from."),
  name: key(part.moduleName, "The module's name, as for an npm package. Default: that of the package.json beside it."),
  version: key(part.version, "The module's version. Default: that of the package.json beside it."),
  description: key(z.string(), "What the module is for."),
  ...patchableKeys,
  main: key(part.modulePath, "The file that `mortise run` starts."),
  activator: key(part.modulePath, "A file that exports start(context), and maybe stop()."),
  resources: key(part.modulePath, "The folder that resource() and resources() look in."),
}).check(z.meta({ title: "mortise module descriptor" }));
