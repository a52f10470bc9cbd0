import { PLAIN_KEYS } from "./descriptor-schema.js";
import type {
  PlainKeys,
  WrittenDescriptor,
  WrittenExport,
  WrittenPatch,
  WrittenProvision,
  WrittenRequirement,
  WrittenUse,
} from "./descriptor-schema.js";
import { matchSubpath } from "./export-map.js";
import type { ModuleExport } from "./export-map.js";
import { splitExportName } from "./names.js";
import { normalizePath } from "./paths.js";

export const DESCRIPTOR_FILE = "module-info.json";

export type Properties = Readonly<Record<string, unknown>>;

export interface Requirement {
  readonly module: string;
  readonly version?: string;
  readonly transitive: boolean;
  readonly static: boolean;
  readonly test: boolean;
}

export interface ServiceUse {
  readonly service: string;
  readonly min?: number;
  readonly max?: number;
}

export interface Provision {
  readonly service: string;
  readonly path: string;
  readonly exportName: string;
  readonly id: string;
  readonly priority: number;
  /** It is bound only where one of these export conditions holds. Absent: everywhere. */
  readonly when?: readonly string[];
  readonly properties: Properties;
}

/** A descriptor with its defaults and its patch applied. Every path starts with "./", at the module's root. */
export interface ModuleDescriptor extends PlainKeys {
  readonly name: string;
  readonly version?: string;
  readonly description?: string;
  readonly requires: readonly Requirement[];
  readonly exports: readonly ModuleExport[];
  readonly uses: readonly ServiceUse[];
  readonly provides: readonly Provision[];
  /** Without "node:". Absent: all of them. */
  readonly builtins?: readonly string[];
  readonly main?: string;
  readonly activator?: string;
  readonly resources?: string;
  readonly properties: Properties;
}

/** What the module's folder says about the keys that its descriptor leaves out. */
export interface DescriptorDefaults {
  readonly name: string;
  readonly version?: string;
  readonly description?: string;
  readonly exports: () => readonly ModuleExport[];
}

/** Patched entries follow the written ones, so that an index here is an index in the file. */
export function normalizeDescriptor(
  written: WrittenDescriptor,
  defaults: DescriptorDefaults,
  patch: WrittenPatch = {},
): ModuleDescriptor {
  const name = written.name ?? defaults.name;
  const exportsOf = (entries: NonNullable<WrittenPatch["exports"]>): ModuleExport[] =>
    Object.entries(entries).map(([subpath, entry]) => normalizeExport(subpath, entry, defaults));
  const builtins = written.builtins && [...written.builtins, ...(patch.builtins ?? [])];
  return {
    name,
    version: written.version ?? defaults.version,
    description: written.description ?? defaults.description,
    ...plainKeysOf(written, patch),
    requires: overlay(written.requires?.map(normalizeRequirement), patch.requires?.map(normalizeRequirement), "module"),
    exports: patchExports(written.exports ? exportsOf(written.exports) : defaults.exports(), patch.exports, defaults),
    uses: overlay(written.uses?.map(normalizeUse), patch.uses?.map(normalizeUse), "service"),
    provides: [...(written.provides ?? []), ...(patch.provides ?? [])].map((entry) => normalizeProvision(entry, name)),
    builtins: builtins?.map((builtin) => builtin.replace(/^node:/, "")),
    main: written.main && normalizePath(written.main),
    activator: written.activator && normalizePath(written.activator),
    resources: written.resources && normalizePath(written.resources),
    properties: { ...written.properties, ...patch.properties },
  };
}

/** A patch adds to a list, and replaces any other value. */
function plainKeysOf(written: PlainKeys, patch: PlainKeys): PlainKeys {
  const entries = PLAIN_KEYS.flatMap((key) => {
    const [own, added] = [written[key], patch[key]];
    const value = added ?? own;
    if (value === undefined) return [];
    return [[key, Array.isArray(value) ? [...new Set([own ?? [], added ?? []].flat())] : value]];
  });
  return Object.fromEntries(entries) as PlainKeys;
}

function overlay<T>(own: readonly T[] = [], added: readonly T[] = [], identity: keyof T): readonly T[] {
  if (added.length === 0) return own;
  return [...new Map([...own, ...added].map((entry) => [entry[identity], entry])).values()];
}

function normalizeRequirement(entry: string | WrittenRequirement): Requirement {
  const written = typeof entry === "string" ? { module: entry } : entry;
  return { ...written, transitive: !!written.transitive, static: !!written.static, test: !!written.test };
}

function normalizeUse(entry: string | WrittenUse): ServiceUse {
  return typeof entry === "string" ? { service: entry } : { ...entry };
}

function normalizeProvision(entry: WrittenProvision, moduleName: string): Provision {
  const { service, with: provider, id = moduleName, priority = 0, properties = {}, ...plain } = entry;
  const { head, exportName = "default" } = splitExportName(provider);
  return { service, path: normalizePath(head), exportName, id, priority, properties, ...plain };
}

function normalizeExport(
  subpath: string,
  entry: string | WrittenExport,
  defaults: Pick<DescriptorDefaults, "exports">,
): ModuleExport {
  const { path, to, ...plain }: WrittenExport = typeof entry === "string" ? { path: entry } : entry;
  const targets =
    path === undefined
      ? (matchSubpath(defaults.exports(), subpath)?.targets ?? [])
      : [{ path: normalizePath(path), conditions: [] }];
  return { subpath, targets, ...(to && { to: [...to] }), ...plain };
}

/** A patch only adds: it can open an export to more modules, but never closes one. */
function patchExports(
  own: readonly ModuleExport[],
  patch: WrittenPatch["exports"] = {},
  defaults: DescriptorDefaults,
): readonly ModuleExport[] {
  const added = Object.entries(patch).map(([subpath, entry]) => {
    const before = own.find((existing) => existing.subpath === subpath && existing.targets.length > 0);
    const after = normalizeExport(subpath, entry, before ? { exports: () => [before] } : defaults);
    if (!before) return after;
    return { ...before, ...after, to: before.to && after.to && [...new Set([...before.to, ...after.to])] };
  });
  return overlay(own, added, "subpath");
}
