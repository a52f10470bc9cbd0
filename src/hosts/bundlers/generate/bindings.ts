import { join } from "node:path";
import { diagnostic } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { descriptorOf, inDescriptor } from "../../../core/graph/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { BoundService } from "../../../core/kernel/index.js";
import { findModuleFile } from "../../../project/discovery/index.js";
import { foldersUpFrom, readSource, unlessFaulty } from "../../../project/files/index.js";
import { Policy } from "../../hooks/index.js";
import { rejectFaults, resourcesOf } from "../../runtime/index.js";
import type { BundledProject } from "../build/bundled-project.js";
import type { Selection } from "../build/selection.js";
import { literal } from "./target.js";
import type { Target } from "./target.js";

export interface BindingsSettings {
  /** Under a test runner files know their real paths. In a bundle they are marked with the way from the root. */
  readonly hasRealPaths?: boolean;
  /** The faults of `min` and `max` that are left for the start. */
  readonly faults?: readonly Diagnostic[];
}

/** Writes a selection as the source of a `BundleBindings`. */
export class BindingsWriter {
  /** The statements that the source needs before it. */
  readonly imports: string[] = [];
  readonly #bundled: BundledProject;
  readonly #selection: Selection;
  readonly #target: Target;
  readonly #places: ReadonlyMap<ResolvedModule, number>;
  readonly #resources: ReadonlyMap<ResolvedModule, ReadonlyMap<string, string>>;

  constructor(bundled: BundledProject, selection: Selection, target: Target) {
    const { modules } = selection;
    this.#bundled = bundled;
    this.#selection = selection;
    this.#target = target;
    this.#places = new Map(modules.map((module, place) => [module, place]));
    this.#resources = new Map(modules.map((module) => [module, resourcesOf(bundled.project, module, "**")]));
  }

  get hasResources(): boolean {
    return [...this.#resources.values()].some(({ size }) => size > 0);
  }

  write({ hasRealPaths, faults }: BindingsSettings = {}): string {
    const { project, policy } = this.#bundled;
    const { layers, modules, services } = this.#selection;
    const bound = new Set(
      modules.flatMap((module) =>
        module.descriptor.uses.flatMap(({ service }) => services.bound(module, service).map((each) => each.provision)),
      ),
    );
    const configurations = layers.map(({ configuration }) => configuration);
    const folderOf = (root: string): string => (hasRealPaths ? root.replaceAll("\\", "/") : project.label(root));
    const head = {
      root: hasRealPaths ? project.root : ".",
      layers: layers.map(({ name, configuration }) => ({
        name,
        parents: configuration.parents.map((parent) => configurations.indexOf(parent)),
      })),
      faults,
      undeclaredUse: policy.rules["undeclared-use"],
      absent: Object.fromEntries(
        this.#absent(hasRealPaths).map(({ name, reference }) => [folderOf(reference.root), name]),
      ),
    };
    const sources = modules.map((module) => {
      const { descriptor, reference } = module;
      const data = {
        descriptor,
        descriptorFile: descriptorOf(reference),
        folder: folderOf(reference.root),
        layer: configurations.indexOf(module.configuration),
        services: Object.fromEntries(descriptor.uses.map(({ service }) => [service, this.#serviceOf(module, service)])),
        resourcesIn: [module, ...module.reads].flatMap((each) =>
          this.#resources.get(each)?.size ? this.#places.get(each)! : [],
        ),
      };
      const provided = descriptor.provides.flatMap((each, index) =>
        bound.has(each) ? [{ path: each.path, pointer: ["provides", index] }] : [],
      );
      const activators = descriptor.activator ? [{ path: descriptor.activator, pointer: ["activator"] }] : [];
      const files = new Map([...activators, ...provided].map((each) => [each.path, this.#fileOf(module, each)]));
      const resources = [...this.#resources.get(module)!].map(([name, file]) => [name, this.#urlOf(file)] as const);
      return extended(data, { files: objectOf([...files]), resources: objectOf(resources) });
    });
    return extended(head, { modules: `[\n${sources.join(",\n")}\n]` });
  }

  #serviceOf(consumer: ResolvedModule, service: string): BoundService {
    const candidates = this.#selection.services.candidates(consumer, service);
    for (const { status, reason } of candidates) {
      if (status === "other-copy") this.#bundled.policy.warnOnce(`warning: a provider is passed over: ${reason}`);
    }
    return {
      providers: candidates
        .filter(({ status }) => status === "bound")
        .map(({ module, provision }) => [this.#places.get(module)!, module.descriptor.provides.indexOf(provision)]),
      passedOver: this.#selection.passedOver(consumer, service),
    };
  }

  #fileOf({ name, reference }: ResolvedModule, named: { path: string; pointer: (string | number)[] }): string {
    const { project } = this.#bundled;
    const file = findModuleFile(project.tree, reference, named.path);
    if (file !== undefined) return `{label:${literal(project.label(file))},load:${loaderOf(file, this.#target)}}`;

    const fault = diagnostic("missing-file", {
      message: `${name} names ${project.label(join(reference.root, named.path))}, which does not exist`,
      hint: `create it, or correct the path in ${descriptorOf(reference)}`,
      ...inDescriptor(reference, named.pointer, named.path),
    });
    // No rule can put a missing file in a bundle.
    rejectFaults(project.root, new Policy({}), [fault]);
    return "";
  }

  #urlOf(file: string): string {
    const imported = (specifier: string): string => {
      const name = `resource${this.imports.length}`;
      this.imports.push(`import ${name} from ${literal(specifier)};`);
      return name;
    };
    return `()=>${this.#target.urlOf(file, imported)}`;
  }

  /** The modules that were left out. A bundle names only those whose files would pass for a selected module's. */
  #absent(all = false): ResolvedModule[] {
    const roots = new Set(this.#selection.modules.map(({ reference }) => reference.root));
    return this.#bundled.whole.modules.filter(
      ({ reference: { root } }) => !roots.has(root) && (all || foldersUpFrom(root).some((above) => roots.has(above))),
    );
  }
}

const MAY_EXPORT_THEN = /\bexport\s*(\{[^}]*|[\w\s*]*)\bthen\b|\bexports\.then\b/;

/** The source of a function that gives a `LoadedFile`. */
export function loaderOf(file: string, target: Target): string {
  if (target.loadsByRequire) {
    const required = `require(${literal(target.specifierOf(file))})`;
    return `async()=>{const e=${required};return{exports:e?.__esModule?e:{...e,default:e}}}`;
  }
  // A copy, since Vitest's mocks throw when asked for an export that they lack.
  return MAY_EXPORT_THEN.test(unlessFaulty(() => readSource(file)) ?? "")
    ? `()=>import(${literal(target.specifierOf({ kind: "exports", file }))})`
    : `()=>import(${literal(target.specifierOf(file))}).then((all)=>({exports:{...all}}))`;
}

function objectOf(entries: readonly (readonly [key: string, source: string])[]): string {
  return `{${entries.map(([key, source]) => `[${literal(key)}]:${source}`).join(",")}}`;
}

/** Data, with more keys whose values are source. */
function extended(data: object, more: Readonly<Record<string, string>>): string {
  const added = Object.entries(more).map(([key, source]) => `,${key}:${source}`);
  return `${literal(data).slice(0, -1)}${added.join("")}}`;
}
