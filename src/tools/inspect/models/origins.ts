import { join } from "node:path";
import { DESCRIPTOR_FILE, exportsOfManifest, requiredName } from "../../../core/descriptor/index.js";
import type { ModuleReference, WrittenDescriptor, WrittenPatch } from "../../../core/descriptor/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { LIMITS, salvageJson } from "../../../project/files/index.js";
import type { DescribedProvision, Source } from "../portable/index.js";

/** Where the entries of a module's lists came from, which its normalised descriptor no longer says. */
export class EntryOrigins {
  readonly #project: Project;
  readonly #reference: ModuleReference;
  readonly #written: WrittenDescriptor;
  readonly #patch: WrittenPatch;

  constructor(project: Project, reference: ModuleReference) {
    this.#project = project;
    this.#reference = reference;
    this.#written = reference.broken ? {} : salvageJson(join(reference.root, DESCRIPTOR_FILE), LIMITS.descriptorBytes);
    this.#patch = project.patchOf(reference.descriptor.name) ?? {};
  }

  ofRequirement(name: string): Source {
    const names = this.#patch.requires?.map(requiredName);
    return names?.includes(name) ? "patch" : "descriptor";
  }

  ofUse(service: string): Source {
    const services = this.#patch.uses?.map((entry) => (typeof entry === "string" ? entry : entry.service));
    return services?.includes(service) ? "patch" : "descriptor";
  }

  /** An entry that is written without a path has the origin of the path. */
  ofExport(subpath: string): Source {
    if (this.#patch.exports?.[subpath] !== undefined) return "patch";
    const entry = this.#written.exports?.[subpath];
    if (typeof entry !== "object" || entry.path !== undefined) return this.#reference.origins.exports;
    const manifest = this.#project.manifests.in(this.#reference.root);
    return exportsOfManifest(manifest?.fields ?? {}) ? "package.json" : "index file";
  }

  ofProvision(index: number): DescribedProvision["origins"] {
    const patched = this.#patch.provides ?? [];
    const ownCount = this.#reference.descriptor.provides.length - patched.length;
    const entry = index < ownCount ? "descriptor" : "patch";
    const written = entry === "patch" ? patched[index - ownCount] : this.#written.provides?.[index];
    const originOf = (key: "id" | "priority"): Source => (written && written[key] === undefined ? "default" : entry);
    return { entry, id: originOf("id"), priority: originOf("priority") };
  }
}
