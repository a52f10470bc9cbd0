import { basename, dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { exportsOfManifest, matchSubpath, splitService, twinsOf } from "../../../core/descriptor/index.js";
import type { ModuleExport } from "../../../core/descriptor/index.js";
import { diagnostic, didYouMean, listed, quoted } from "../../../core/diagnostics/index.js";
import type { Diagnostic, JsonPointer } from "../../../core/diagnostics/index.js";
import { findModuleFile } from "../../../project/discovery/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { isGenerated } from "../../../project/imports/index.js";
import { inDescriptor, serviceOwner } from "../../../core/graph/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { ExportTracer } from "../services/export-tracer.js";
import { exportedFile } from "../services/service-files.js";

/** Checks that the files and export names in one module's descriptor exist. */
export class NamedFiles {
  readonly #project: Project;
  readonly #tracer: ExportTracer;
  readonly #module: ResolvedModule;

  constructor(project: Project, tracer: ExportTracer, module: ResolvedModule) {
    this.#project = project;
    this.#tracer = tracer;
    this.#module = module;
  }

  /** `isPrivate` tells the services that the module defines without exporting them. */
  faults(isPrivate: (service: string) => boolean): Diagnostic[] {
    const { descriptor, origins } = this.#module.reference;
    const { main, activator, resources, provides, exports } = descriptor;
    const services = (["uses", "provides"] as const).flatMap((verb) =>
      descriptor[verb].map(({ service }, index) => this.#service(service, [verb, index, "service"], isPrivate)),
    );
    return [
      // What package.json exports may be something that only a build makes.
      ...(origins.exports === "descriptor" ? exports.map((entry) => this.#export(entry)) : []),
      main === undefined ? undefined : this.#file(main, ["main"]),
      activator === undefined ? undefined : this.#value(activator, "start", ["activator"]),
      resources === undefined ? undefined : this.#folder(resources, ["resources"]),
      ...provides.map(({ path, exportName }, index) => this.#value(path, exportName, ["provides", index, "with"])),
      ...services,
    ].filter((fault) => fault !== undefined);
  }

  #export({ subpath, targets }: ModuleExport): Diagnostic | undefined {
    const pointer = ["exports", subpath, "path"];
    if (targets.length === 0) {
      const message = `${this.#module.name} exports ${quoted(subpath)} without a path, and its package.json has none for it`;
      return diagnostic("missing-file", {
        message,
        hint: 'add "path"',
        ...inDescriptor(this.#module.reference, pointer, subpath),
      });
    }
    const { root } = this.#module.reference;
    if (targets.some(({ path }) => isGenerated(this.#project, join(root, path)))) return undefined;
    // An entry without a path repeats package.json, whose file only a build may make.
    const published = exportsOfManifest(this.#project.manifests.in(this.#module.reference.root)?.fields ?? {}) ?? [];
    if (isDeepStrictEqual(matchSubpath(published, subpath)?.targets, targets)) return undefined;
    const faults = targets.map(({ path }) =>
      path.includes("*") ? this.#folder(path.replace(/[^/]*\*.*$/, ""), pointer) : this.#file(path, pointer),
    );
    return faults.includes(undefined) ? undefined : faults[0];
  }

  #file(path: string, pointer: JsonPointer): Diagnostic | undefined {
    return findModuleFile(this.#project.tree, this.#module.reference, path)
      ? undefined
      : this.#missing(path, "file", pointer);
  }

  #folder(path: string, pointer: JsonPointer): Diagnostic | undefined {
    const { root, layouts } = this.#module.reference;
    const twins = twinsOf(path.replace(/\/?$/, "/"), layouts);
    const exists = twins.some((twin) => twin === "./" || this.#project.tree.isFolder(join(root, twin.slice(0, -1))));
    return exists ? undefined : this.#missing(path, "folder", pointer);
  }

  #missing(path: string, kind: "file" | "folder", pointer: JsonPointer): Diagnostic {
    const { reference, name } = this.#module;
    const siblings = this.#project.tree.list(dirname(join(reference.root, path))).keys();
    return diagnostic("missing-file", {
      message: `${name} names ${path} in "${pointer[0]}", but has no such ${kind}${kind === "file" ? ", as source or as built" : ""}`,
      hint: didYouMean(basename(path), siblings) ?? "create it, or correct the path; it starts at the module's folder",
      ...inDescriptor(reference, pointer, path),
    });
  }

  #value(path: string, exportName: string, pointer: JsonPointer): Diagnostic | undefined {
    const file = findModuleFile(this.#project.tree, this.#module.reference, path);
    if (!file) return this.#missing(path, "file", pointer);
    const { kind } = this.#tracer.exportOf(file, exportName);
    if (kind !== "missing" && kind !== "type") return undefined;
    const role = pointer[0] === "activator" ? "activator" : "provider";
    const lack = kind === "type" ? `exports ${exportName} only as a type` : `has no export named ${exportName}`;
    return this.#missingExport(
      `the ${role} of ${this.#module.name}, ${path}, ${lack}`,
      file,
      exportName,
      pointer,
      `${path}#${exportName}`,
    );
  }

  #service(service: string, pointer: JsonPointer, isPrivate: (service: string) => boolean): Diagnostic | undefined {
    const owner = serviceOwner(this.#module, service);
    const { subpath, exportName } = splitService(service);
    const file = owner && !owner.reference.broken ? exportedFile(this.#project, owner.reference, subpath) : undefined;
    if (!owner || !file || this.#tracer.exportOf(file, exportName).kind !== "missing") return undefined;
    if (owner === this.#module && isPrivate(service)) return undefined;
    const message = `${this.#module.name} ${pointer[0]} ${service}, but ${this.#project.label(file)} has no export named ${exportName}`;
    return this.#missingExport(message, file, exportName, pointer, service);
  }

  #missingExport(message: string, file: string, exportName: string, pointer: JsonPointer, target: string): Diagnostic {
    const others = this.#tracer.exportNames(file).filter((name) => name !== exportName);
    const choice =
      others.length > 0 && pointer[0] !== "activator"
        ? `, or name one that it has after "#": ${listed(others.slice(0, 5), "or")}`
        : "";
    const hint = didYouMean(exportName, others) ?? `export ${exportName} from that file${choice}`;
    return diagnostic("missing-export", { message, hint, ...inDescriptor(this.#module.reference, pointer, target) });
  }
}
