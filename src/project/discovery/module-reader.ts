import { basename } from "node:path";
import {
  DESCRIPTOR_FILE,
  descriptorSchema,
  exportsOfManifest,
  isModuleName,
  normalizeDescriptor,
  validate,
} from "../../core/descriptor/index.js";
import type {
  BuildLayout,
  ModuleExport,
  ModuleReference,
  Origin,
  SchemaFault,
  WrittenDescriptor,
} from "../../core/descriptor/index.js";
import { diagnostic, quoted } from "../../core/diagnostics/index.js";
import type { Diagnostic, JsonPointer } from "../../core/diagnostics/index.js";
import { childPath, isInside, isJsonObject, LIMITS, readJson, resolvePath, salvageJson } from "../files/index.js";
import type { FileTree, JsonObject } from "../files/index.js";
import { fileDiagnostic } from "./file-faults.js";
import { layoutsOf } from "./layouts.js";
import { declaredDependencies } from "./manifests.js";
import { conventionalExports, findModuleFile } from "./module-files.js";
import type { ProjectFiles } from "./project-files.js";

export interface ModuleRecord {
  readonly reference: ModuleReference;
  readonly faults: readonly Diagnostic[];
  /** Its descriptor has been read, and has no comment. */
  readonly isPlainJson?: boolean;
}

/** Reads the module at `root`. `file` is what diagnostics call its descriptor. */
export function readModule(project: ProjectFiles, root: string, file: string): ModuleRecord {
  const path = childPath(root, DESCRIPTOR_FILE);
  let read: { readonly text: string; readonly value: unknown };
  try {
    read = readJson(path, LIMITS.descriptorBytes);
  } catch (fault) {
    const reference = referenceOf(project, root, file, soundKeysOf(salvageJson(path, LIMITS.descriptorBytes)), true);
    return { reference, faults: [fileDiagnostic("invalid-descriptor", file, fault)] };
  }
  return { ...interpretModule(project, root, file, read.value), isPlainJson: !/\/[/*]/.test(read.text) };
}

/** Makes a module of the folder `root` and a descriptor's parsed content. */
export function interpretModule(project: ProjectFiles, root: string, file: string, value: unknown): ModuleRecord {
  let faults = validate(descriptorSchema, value);
  if (faults.length === 0) {
    const written = value as WrittenDescriptor;
    const reference = referenceOf(project, root, file, written, false);
    faults = [...nameFaults(project, reference), ...escapeFaults(project.tree, reference, written)];
    if (faults.length === 0) return { reference, faults: [] };
  }
  return {
    reference: referenceOf(project, root, file, soundKeysOf(value), true),
    faults: faults.map((fault) => diagnostic("invalid-descriptor", { ...fault, file })),
  };
}

/** What an invalid descriptor still says for certain, so that others needn't be blamed for its fault. */
function soundKeysOf(value: unknown): WrittenDescriptor {
  const entries = Object.entries(isJsonObject(value) ? value : {});
  const wanted = entries.filter(([key]) => ["name", "version", "requires", "provides"].includes(key));
  return Object.fromEntries(wanted.filter(([key, entry]) => validate(descriptorSchema, { [key]: entry }).length === 0));
}

function referenceOf(
  project: ProjectFiles,
  root: string,
  file: string,
  written: WrittenDescriptor,
  broken: boolean,
): ModuleReference {
  const manifest = project.manifests.in(root);
  const fields: JsonObject = manifest?.fields ?? {};
  const text = (key: string): string | undefined => (typeof fields[key] === "string" && fields[key]) || undefined;
  const originOf = (key: "name" | "version" | "description"): Origin =>
    written[key] !== undefined ? "descriptor" : text(key) ? "package.json" : "none";

  let exportsOrigin: Origin = "none";
  const exports = (): ModuleExport[] => {
    const declared = exportsOfManifest(fields);
    const found = declared ?? conventionalExports(project.tree, root);
    exportsOrigin = declared ? "package.json" : found.length > 0 ? "index file" : "none";
    return found;
  };
  const name = written.name ?? text("name") ?? basename(root);
  const defaults = { name, version: text("version"), description: text("description"), exports };
  const descriptor = normalizeDescriptor(written, defaults, project.patchOf(name));

  let layouts: BuildLayout[] | undefined;
  return {
    descriptor,
    root,
    file,
    dependencies: declaredDependencies(manifest, "runtime"),
    devDependencies: declaredDependencies(manifest, "dev"),
    get layouts() {
      return (layouts ??= layoutsOf(project, root));
    },
    origins: {
      name: originOf("name"),
      version: originOf("version"),
      description: originOf("description"),
      exports: written.exports ? "descriptor" : exportsOrigin,
    },
    broken,
  };
}

function nameFaults(project: ProjectFiles, { descriptor: { name }, origins, root }: ModuleReference): SchemaFault[] {
  const hint = 'add "name" to the descriptor';
  if (origins.name === "none") {
    const manifest = project.manifests.in(root);
    const reason = !manifest
      ? "there is no package.json beside it"
      : `the package.json beside it ${manifest.fault?.message ?? "has none either"}`;
    return [{ message: `the module has no name, and ${reason}`, hint, pointer: [] }];
  }
  return isModuleName(name)
    ? []
    : [{ message: `${quoted(name)}, from package.json, is no module name`, hint, pointer: [] }];
}

/** The schema has refused "..", but only the file system knows where a link leads. */
function escapeFaults(tree: FileTree, reference: ModuleReference, written: WrittenDescriptor): SchemaFault[] {
  const { descriptor, root } = reference;
  const paths: [string | undefined, JsonPointer][] = [
    [descriptor.main, ["main"]],
    [descriptor.activator, ["activator"]],
    [descriptor.resources, ["resources"]],
    ...descriptor.provides.map(({ path }, index): [string, JsonPointer] => [path, ["provides", index, "with"]]),
    ...(written.exports ? descriptor.exports : []).flatMap(({ subpath, targets }) =>
      targets.map(({ path }): [string, JsonPointer] => [path.replace(/\/[^/]*\*.*$/, ""), ["exports", subpath]]),
    ),
  ];
  return paths.flatMap(([path, pointer]) => {
    if (path === undefined || path === "." || path === "./") return [];
    const real = tree.realPath(resolvePath(root, path)) ?? findModuleFile(tree, reference, path);
    if (real === undefined || isInside(root, real)) return [];
    return {
      message: `${quoted(path)} leaves the module through a symbolic link`,
      hint: "put the file itself in the module",
      pointer,
    };
  });
}
