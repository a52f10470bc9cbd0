import { diagnostic, ResolutionError } from "../diagnostics/index.js";
import { normalizeDescriptor } from "./descriptor.js";
import type { ModuleDescriptor } from "./descriptor.js";
import { descriptorSchema } from "./descriptor-schema.js";
import type { WrittenDescriptor } from "./descriptor-schema.js";
import type { ModuleExport } from "./export-map.js";
import type { BuildLayout } from "./twins.js";
import { validate } from "./validate.js";

export type Origin = "descriptor" | "package.json" | "index file" | "none";

/** A module that has been found but not resolved. Plain data, so it can cross threads and be stored. */
export interface ModuleReference {
  readonly descriptor: ModuleDescriptor;
  /** The real path of its folder; empty for a module that exists in memory only. */
  readonly root: string;
  /** Its descriptor, from the project's root. */
  readonly file?: string;
  /** The plain packages that the package.json in its root lets all its files, and its test files, read. */
  readonly dependencies: readonly string[];
  readonly devDependencies: readonly string[];
  readonly layouts: readonly BuildLayout[];
  /** Where the keys that have defaults got their values. */
  readonly origins: Readonly<Record<"name" | "version" | "description" | "exports", Origin>>;
  /** Its descriptor is invalid, and has been reported. It still counts as a module, so that the one fault causes no others. */
  readonly broken: boolean;
}

/** For a descriptor that has no folder. Throws a `ResolutionError` if it is invalid. */
export function inMemoryReference(written: WrittenDescriptor, index: number): ModuleReference {
  const faults = validate(descriptorSchema, written);
  if (faults.length === 0 && written.name === undefined) {
    faults.push({
      message: "it has no name",
      hint: 'add "name": there is no package.json to take it from',
      pointer: [],
    });
  }
  if (faults.length > 0) {
    const label = typeof written?.name === "string" ? `the descriptor of ${written.name}` : `descriptor ${index}`;
    const report = faults.map(({ message, hint }) =>
      diagnostic("invalid-descriptor", { message: `${label}: ${message}`, hint }),
    );
    throw new ResolutionError(report);
  }

  // With no folder to look in, whatever is exported without a path is taken to be there.
  const assumed = (): ModuleExport[] => [
    { subpath: ".", targets: [{ path: "./index.js", conditions: [] }] },
    ...(written.exports ? [{ subpath: "./*", targets: [{ path: "./*", conditions: [] }] }] : []),
  ];
  return {
    descriptor: normalizeDescriptor(written, { name: "", exports: assumed }),
    root: "",
    dependencies: [],
    devDependencies: [],
    layouts: [],
    origins: { name: "descriptor", version: "descriptor", description: "descriptor", exports: "descriptor" },
    broken: false,
  };
}
